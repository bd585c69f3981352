<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import Plus from '@lucide/svelte/icons/plus';
  import type { SavedProfile } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Tag from '../../controls/Tag.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { profileTitle } from '../../features/profile/profile-names';
  import ProfileRow from '../../features/profile/ProfileRow.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { profiles }: { profiles: SavedProfile[] } = $props();
  const desk = getDesk();
  const adding = new Action();
  let chosen = $state.raw<SavedProfile | null>(null);

  async function add() {
    await assistant.dismiss();
    desk.navigation.screen = 'assistant';
  }
</script>

{#each profiles as profile (profile.name)}
  <ProfileRow {profile}>
    {#if profile.current}
      <Tag tone="active" icon={CheckIcon}>{t('settings-in-use')}</Tag>
    {:else}
      <Button onclick={() => (chosen = profile)}>{t('settings-switch')}</Button>
    {/if}
  </ProfileRow>
{/each}
<Setting name={t('common-connect-to-network')} text={t('settings-each-profile-keeps-its-own')}>
  <Warning problem={adding.problem} />
  <Button icon={Plus} onclick={() => adding.run(add)}>{t('common-add-profile')}</Button>
</Setting>

{#if chosen}{@const title = profileTitle(chosen)}
  <SignOutDialog
    verb={t('settings-switch-profile')}
    command={{ command: 'use-profile', name: chosen.name }}
    onclose={() => (chosen = null)}
  >
    <p>
      <Sentence key="settings-desk-of-profile-opens"
        >{#snippet profile()}<strong><bdi>{title}</bdi></strong>{/snippet}</Sentence
      >
    </p>
  </SignOutDialog>
{/if}
