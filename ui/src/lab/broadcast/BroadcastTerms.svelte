<!-- @component Which files the lab broadcasts, and how much of them each listener misses. -->
<script lang="ts">
  import type { BroadcastMethod, BroadcastOrder, LabBroadcast } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Select from '../../controls/Select.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { formatCount } from '../../format/quantity';
  import { Action } from '../../state/action.svelte';

  const METHODS: { value: BroadcastMethod; label: string }[] = [
    { value: 'off', label: 'Off: unicast only' },
    { value: 'flute', label: 'FLUTE, for uploads' },
    { value: 'mb2', label: 'MB2, for the media plane' },
    { value: 'both', label: 'FLUTE and MB2' },
  ];

  interface Props {
    broadcast: LabBroadcast;
    onorder: (order: BroadcastOrder) => Promise<void>;
  }

  let { broadcast, onorder }: Props = $props();
  const switching = new Action();
  const losing = new Action();
  let mistake = $state<string | null>(null);

  const loss = $derived(Math.round(broadcast.loss * 1000) / 10);
  // Each follows the lab until it is edited, and again once the lab's own value changes.
  let typed = $derived<number | null>(loss);
  const inForce = $derived(broadcast.method);
  let method = $derived(inForce);

  async function setMethod(chosen: BroadcastMethod) {
    method = chosen;
    await switching.run(() => onorder({ order: 'method', method: chosen }));
    method = inForce;
  }

  function setLoss(event: SubmitEvent) {
    event.preventDefault();
    const percent = typed ?? NaN;
    mistake = percent >= 0 && percent <= 100 ? null : 'The loss is a number from 0 to 100.';
    if (!mistake) void losing.run(() => onorder({ order: 'loss', loss: percent / 100 }));
  }
</script>

<div>
  <h3>Method</h3>
  <Select label="Method" options={METHODS} bind:value={() => method, (it) => void setMethod(it)} />
  <p class="caption">
    A group’s file goes on a bearer if at least {formatCount(broadcast.min_listeners)} of its recipients
    listen to it. One of 32 KiB or less goes inside signalling, so try a larger one.
  </p>
  <Warning message={switching.problem?.message} />
</div>

<div>
  <h3>Loss</h3>
  <form novalidate onsubmit={setLoss}>
    <input
      class="input"
      type="number"
      min="0"
      max="100"
      step="any"
      aria-label="Loss in per cent"
      aria-invalid={mistake !== null}
      bind:value={typed}
    />
    <span aria-hidden="true">%</span>
    <Button type="submit">Set the loss</Button>
  </form>
  <p class="caption" role="status">
    Each listener misses {loss}% of a file’s packets. What it then lacks is repaired by unicast.
  </p>
  <Warning message={mistake ?? losing.problem?.message} />
</div>

<style>
  div {
    display: grid;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  h3 {
    font-size: var(--text-body);
    font-weight: var(--weight-medium);
  }

  form {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  input {
    width: 5rem;
    font-size: var(--text-md);
  }
</style>
