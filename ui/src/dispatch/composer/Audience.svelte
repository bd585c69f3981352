<!-- @component Who will get the attached file. -->
<script lang="ts">
  import UserCheck from '@lucide/svelte/icons/user-check';
  import type { Party, UserId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { countOf, formatCount } from '../../format/quantity';
  import { getDesk } from '../../state/desk.svelte';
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

<div>
  <p>
    {#if !hasMembers}
      <strong>To <bdi>{desk.directory.partyName(party)}</bdi></strong>
    {:else}
      <strong>
        To {only ? `${formatCount(only.length)} of` : 'all'}
        {countOf(everyone.length, 'member')}:
      </strong>
      <span>
        {#each names as name, index (index)}{index > 0 ? ', ' : ''}<bdi>{name}</bdi>{/each}
        {#if unnamed > 0}and {formatCount(unnamed)} more{/if}
        {#if desk.offNetwork}· {formatCount(audience.filter((id) => desk.nearby.has(id)).length)} nearby{/if}
      </span>
    {/if}
  </p>
  {#if hasMembers}
    <Button small icon={UserCheck} onclick={() => (choosing = true)}>Choose members</Button>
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
  div {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }

  p {
    flex: 1;
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  span {
    color: var(--ink-muted);
  }
</style>
