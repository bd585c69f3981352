<!-- @component The user's name, and behind it the aliases that they can take on. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Button from '../controls/Button.svelte';
  import Popover from '../controls/Popover.svelte';
  import { getDesk } from '../state/desk.svelte';
  import AliasRow from './AliasRow.svelte';

  const desk = getDesk();
  const active = $derived(desk.view.aliases.filter((alias) => alias.active));
</script>

<Popover label="Aliases" placement="below-start">
  {#snippet trigger(attributes)}
    <Button variant="quiet" title={desk.view.user} {...attributes}>
      <span class="names">
        <strong class="truncate"><bdi>{desk.view.name}</bdi></strong>
        {#if active.length > 0}<span class="aliases truncate"
            >as <bdi>{active.map(({ name }) => name).join(', ')}</bdi></span
          >{/if}
      </span>
      <ChevronDown />
    </Button>
  {/snippet}
  <div>
    <h2>Aliases</h2>
    <p class="caption">
      {#if desk.view.aliases.length > 0}
        Roles that you can take on. While one is active, you can send as it.
      {:else}
        Your profile lists no roles to take on. Ask the network’s administrator for one.
      {/if}
    </p>
  </div>
  {#each desk.view.aliases as alias (alias.id)}<AliasRow {alias} />{/each}
</Popover>

<style>
  .names {
    display: grid;
    line-height: 1.15;
  }

  .aliases {
    font-size: var(--text-xs);
  }

  strong {
    color: var(--ink);
    font-size: var(--text-body);
  }

  div {
    padding: var(--space-3) var(--space-4);
  }
</style>
