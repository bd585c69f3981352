<!-- @component The path that a file takes, and its place in the network's queue. -->
<script lang="ts">
  import type { Via } from '../../bridge/protocol';
  import Select from '../../controls/Select.svelte';
  import { PATH_MEANINGS, PATH_WORDS } from '../../format/path';
  import type { Attachment } from '../../state/attachment.svelte';
  import { HIGHEST_REQUEST, type FilePlan } from '../../state/file-plan';

  const PATHS: Via[] = ['http', 'media', 'signalling'];

  let { attachment, plan }: { attachment: Attachment; plan: FilePlan } = $props();

  const options = $derived([
    { value: null, label: `Automatic: ${PATH_WORDS[plan.automatic].toLowerCase()}` },
    ...PATHS.map((value) => ({ value, label: PATH_WORDS[value] })),
  ]);
</script>

<div>
  <span aria-hidden="true">Path</span>
  <Select label="Path" {options} bind:value={attachment.via} />
  <p class="caption">{PATH_MEANINGS[plan.via]}</p>

  <span aria-hidden="true">Requested priority</span>
  <input
    class="input"
    type="number"
    min="0"
    max={HIGHEST_REQUEST}
    aria-label="Requested priority"
    placeholder="0 to {HIGHEST_REQUEST}"
    bind:value={attachment.requestedPriority}
  />
  <p class="caption">Higher goes first when the network is short of capacity.</p>
</div>

<style>
  div {
    --control: var(--control-sm);
    display: grid;
    grid-template-columns: auto minmax(0, 15rem) minmax(0, 1fr);
    align-items: center;
    gap: var(--space-1) var(--space-3);
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
    font-size: var(--text-md);
  }

  p {
    line-height: 1.2;
  }
</style>
