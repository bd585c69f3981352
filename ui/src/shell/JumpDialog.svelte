<script lang="ts">
  import Avatar from '../controls/Avatar.svelte';
  import Count from '../controls/Count.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import SearchBox from '../controls/SearchBox.svelte';
  import { exactFirst, matcher } from '../format/text';
  import { getDesk } from '../state/desk.svelte';
  import type { RosterEntry } from '../state/roster.svelte';
  import { t } from '../words/catalogue.svelte';

  const MOST_SHOWN = 8;

  let { onclose }: { onclose: () => void } = $props();
  const { roster, navigation } = getDesk();
  const id = $props.id();

  let query = $state('');
  let cursor = $state(0);
  const found = $derived.by(() => {
    const matches = matcher(query);
    return roster.all
      .filter(({ name, reference = '' }) => matches(`${name} ${reference}`))
      .sort(exactFirst(query))
      .slice(0, MOST_SHOWN);
  });

  function jump({ place }: RosterEntry, close: () => void) {
    close();
    navigation.write(place);
  }

  function handleKey(event: KeyboardEvent, close: () => void) {
    const entry = found[cursor];
    if (event.key === 'Escape') close();
    else if (!entry) return;
    else if (event.key === 'ArrowDown') cursor = (cursor + 1) % found.length;
    else if (event.key === 'ArrowUp') cursor = (cursor + found.length - 1) % found.length;
    else if (event.key === 'Enter') jump(entry, close);
    else return;
    event.preventDefault();
  }
</script>

<Dialog title={t('shell-jump-to')} {onclose}>
  {#snippet children(close)}
    <SearchBox
      label={t('shell-group-or-unit')}
      role="combobox"
      aria-expanded={found.length > 0}
      aria-controls={id}
      aria-activedescendant={found.length > 0 ? `${id}-${cursor}` : undefined}
      bind:value={query}
      oninput={() => (cursor = 0)}
      onkeydown={(event) => handleKey(event, close)}
    />
    <div {id} role="listbox" aria-label={t('shell-matches')} hidden={found.length === 0}>
      {#each found as entry, index (entry.key)}
        <button
          class="flex-row"
          id="{id}-{index}"
          type="button"
          role="option"
          tabindex="-1"
          aria-selected={index === cursor}
          onclick={() => jump(entry, close)}
        >
          <Avatar kind={entry.place.kind} name={entry.name} --avatar-size="1.5rem" />
          <span class="truncate fill"><bdi>{entry.name}</bdi></span>
          <Count value={entry.unread} />
        </button>
      {/each}
    </div>
    {#if found.length === 0}
      <p class="caption" role="status">{t('shell-no-group-or-unit-has')}</p>
    {/if}
  {/snippet}
</Dialog>

<style>
  button {
    width: 100%;
    padding: var(--space-2);
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-selected='true'] {
    background: var(--accent-soft);
    box-shadow: inset 0 0 0 1px var(--accent-ink);
  }
</style>
