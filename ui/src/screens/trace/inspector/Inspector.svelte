<!-- @component One message: its fields beside its octets. Give each message a component of its own. -->
<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import { SvelteSet } from 'svelte/reactivity';
  import type { Decoded } from '../../../bridge/protocol';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import { plainLine } from '../../../format/text';
  import { t } from '../../../words/catalogue.svelte';
  import { deepestAt, flatten, type Node, type Span } from './fields';
  import FieldTree from './FieldTree.svelte';
  import HexView from './HexView.svelte';
  import MessageHeading from './MessageHeading.svelte';
  import Remarks from './Remarks.svelte';

  let { message, onclose }: { message: Decoded; onclose?: () => void } = $props();

  const nodes = $derived(flatten(message.fields));
  const folded = new SvelteSet<number>();
  let selected = $state.raw<Node>();
  let hovered = $state.raw<Node>();
  /** The octet that was picked. */
  let cursor = $state<number | null>(null);
  let octets = $state<{ reveal(span: Span): void }>();

  function select(node: Node) {
    selected = node;
    hovered = undefined;
    cursor = null;
    octets?.reveal(node.field);
  }

  function hover(node: Node | undefined) {
    if (node === hovered) return;
    hovered = node;
    const shown = node ?? selected;
    if (shown) octets?.reveal(shown.field);
  }

  function pick(offset: number) {
    cursor = offset;
    hovered = undefined;
    selected = deepestAt(nodes, offset);
    selected?.ancestors.forEach((id) => folded.delete(id));
  }
</script>

<section class="flex-column fill" aria-label={t('common-message')}>
  <MessageHeading {message} {onclose} />
  {#if message.hex === ''}
    <EmptyState
      icon={Unplug}
      tone="warn"
      title={t('trace-no-message-came')}
      text={plainLine(message.arrow?.remark ?? t('trace-connection-failed'))}
    />
  {:else}
    <Remarks {message} onflaw={(offset) => pick(Math.min(offset, message.hex.length / 2 - 1))} />
    <div class="panes fill">
      <FieldTree {nodes} {folded} {selected} onselect={select} onhover={hover} />
      <HexView
        bind:this={octets}
        hex={message.hex}
        marked={(hovered ?? selected)?.field}
        flaws={message.flaws.map(({ offset }) => offset)}
        {cursor}
        onpick={pick}
      />
    </div>
  {/if}
</section>

<style>
  .panes {
    display: flex;
  }
</style>
