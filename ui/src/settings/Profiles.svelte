<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import Plus from '@lucide/svelte/icons/plus';
  import type { SavedProfile } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Tag from '../controls/Tag.svelte';
  import Warning from '../controls/Warning.svelte';
  import { profileTitle } from '../profile/profile-names';
  import ProfileRow from '../profile/ProfileRow.svelte';
  import { Action } from '../state/action.svelte';
  import { assistant } from '../state/assistant.svelte';
  import { getDesk } from '../state/desk.svelte';
  import Setting from './Setting.svelte';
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
      <Tag tone="active" icon={CheckIcon}>In use</Tag>
    {:else}
      <Button onclick={() => (chosen = profile)}>Switch</Button>
    {/if}
  </ProfileRow>
{/each}
<Setting
  name="Connect to a network"
  text="Each profile keeps its own messages and history. One is open at a time."
>
  <Warning message={adding.problem?.message} />
  <Button icon={Plus} onclick={() => adding.run(add)}>Add a profile</Button>
</Setting>

{#if chosen}
  <SignOutDialog
    verb="Switch profile"
    command={{ command: 'use-profile', name: chosen.name }}
    onclose={() => (chosen = null)}
  >
    <p>The desk of <strong><bdi>{profileTitle(chosen)}</bdi></strong> opens in its place.</p>
  </SignOutDialog>
{/if}
