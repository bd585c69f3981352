<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import { ask } from '../bridge';
  import type { Item, ItemKey } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Loading from '../controls/Loading.svelte';
  import PanelHeader from '../controls/PanelHeader.svelte';
  import Time from '../controls/Time.svelte';
  import { plainLine } from '../format/text';
  import FileSummary from '../items/FileSummary.svelte';
  import ItemMarks from '../items/ItemMarks.svelte';
  import ItemStatus from '../items/ItemStatus.svelte';
  import MessageText from '../items/MessageText.svelte';
  import Thumbnail from '../items/Thumbnail.svelte';
  import ReleaseLog from '../release/ReleaseLog.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { LiveItems } from '../state/live-items.svelte';
  import { hasRelease } from '../state/releases.svelte';
  import Distribution from './Distribution.svelte';
  import Facts from './Facts.svelte';
  import FileActions from './FileActions.svelte';

  interface Props {
    /** Read once: give each item a component of its own. */
    key: ItemKey;
    onclose: () => void;
    /** Further buttons for the header. */
    actions?: Snippet<[item: Item]>;
  }

  let { key, onclose, actions }: Props = $props();
  const desk = getDesk();

  const live = new LiveItems({
    fetch: async () => [await ask({ command: 'item', item: key })],
    includes: (item) => item.key === key,
  });
  const item = $derived(live.items[0]);
</script>

{#if item}
  <PanelHeader>
    <h2 class="truncate">
      {item.file ? 'File' : item.status === null ? 'Message' : 'Status'}
      {#if item.outgoing}
        to <bdi>{desk.directory.partyName(item.party)}</bdi>
      {:else}
        from <bdi>{desk.directory.senderName(item)}</bdi>
      {/if}
    </h2>
    <span class="when caption"><Time at={item.sent_at ?? item.at} seconds /></span>
    {@render actions?.(item)}
    <Button variant="quiet" icon={XIcon} label="Close the details" onclick={onclose} />
  </PanelHeader>

  <div class="subject">
    <ItemMarks {item} />
    {#if item.file}
      {#if !item.outgoing}<Thumbnail {item} file={item.file} --thumbnail-height="14rem" />{/if}
      <FileSummary {item} file={item.file} />
    {:else if item.outgoing}
      <p class="excerpt" dir="auto">{plainLine(item.text ?? '')}</p>
    {:else}
      <MessageText text={item.text ?? ''} />
    {/if}
    <ItemStatus {item} tally={false} />
    {#if item.file}<FileActions {item} />{/if}
  </div>

  {#if hasRelease(item)}
    <details open={!item.outgoing}>
      <summary>Warnings and ending</summary>
      <ReleaseLog {item} />
    </details>
  {/if}

  {#if item.outgoing}
    <Distribution {item} />
    <details>
      <summary>About this {item.file ? 'file' : 'message'}</summary>
      <Facts {item} />
    </details>
  {:else}
    <div class="facts"><Facts {item} /></div>
  {/if}
{:else}
  <Loading what="the details" problem={live.problem} onretry={live.reload} />
{/if}

<style>
  .when {
    flex: 1;
    white-space: nowrap;
  }

  .subject {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-2) var(--space-3) var(--space-4);
  }

  .excerpt {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }

  details,
  .facts {
    border-top: 1px solid var(--line);
  }

  .facts {
    padding-top: var(--space-3);
  }

  summary {
    padding: var(--space-2) var(--space-4);
    outline-offset: -2px;
    color: var(--ink-muted);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
    cursor: pointer;
  }
</style>
