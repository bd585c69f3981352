<!-- @component Who will get the attached file. -->
<script lang="ts">
  import UserCheck from '@lucide/svelte/icons/user-check';
  import type { Party, UserId } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';
  import MemberChooser from './MemberChooser.svelte';

  const MOST_NAMED = 4;

  let { party, only = $bindable() }: { party: Party; only: UserId[] | null } = $props();
  const desk = getDesk();
  let choosing = $state(false);

  const everyone = $derived(desk.directory.audience(party));
  const audience = $derived(only ?? everyone);
  const hasMembers = $derived(party.kind === 'group' && everyone.length > 0);
  const names = $derived(audience.slice(0, MOST_NAMED).map((id) => desk.directory.userName(id)));
  const unnamed = $derived(audience.length - names.length);
</script>

<div class="flex-row gap-3">
  <p>
    {#if !hasMembers}
      <strong
        ><Sentence
          key="common-to-party"
          names={{ party: desk.directory.partyName(party) }}
        /></strong
      >
    {:else}
      <strong>
        {only
          ? t('composer-to-chosen-of-count-members', {
              chosen: only.length,
              count: everyone.length,
            })
          : t('composer-to-all-count-members', { count: everyone.length })}
      </strong>
      <span class="muted">
        {#each names as name, index (index)}{index > 0 ? ', ' : ''}<bdi>{name}</bdi>{/each}
        {#if unnamed > 0}{t('composer-and-count-more', { count: unnamed })}{/if}
        {#if desk.offNetwork}· {t('composer-count-nearby', {
            count: audience.filter((id) => desk.nearby.has(id)).length,
          })}{/if}
      </span>
    {/if}
  </p>
  {#if hasMembers}
    <Button small icon={UserCheck} onclick={() => (choosing = true)}
      >{t('composer-choose-members')}</Button
    >
  {/if}
</div>

{#if choosing}
  <MemberChooser
    members={everyone}
    initial={audience}
    onchoose={(chosen) => (only = chosen.length === everyone.length ? null : chosen)}
    onclose={() => (choosing = false)}
  />
{/if}

<style>
  p {
    flex: 1;
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }
</style>
