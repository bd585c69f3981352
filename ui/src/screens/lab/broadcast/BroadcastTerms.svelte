<!-- @component Which files the lab broadcasts, and how much of them each listener misses. -->
<script lang="ts">
  import type { BroadcastMethod, BroadcastOrder, LabBroadcast } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Select from '../../../controls/Select.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import Term from './Term.svelte';

  const methods: { value: BroadcastMethod; label: string }[] = $derived([
    { value: 'off', label: t('broadcast-off-unicast-only') },
    { value: 'flute', label: t('broadcast-flute-for-uploads') },
    { value: 'mb2', label: t('broadcast-mb2-for-media-plane') },
    { value: 'both', label: t('broadcast-flute-and-mb2') },
  ]);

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
    mistake = percent >= 0 && percent <= 100 ? null : t('broadcast-loss-is-number-from-0');
    if (!mistake) void losing.run(() => onorder({ order: 'loss', loss: percent / 100 }));
  }
</script>

<Term name={t('common-method')}>
  <Select
    label={t('common-method')}
    options={methods}
    bind:value={() => method, (it) => void setMethod(it)}
  />
  <p class="caption">
    {t('broadcast-group-file-goes-on-bearer', { count: broadcast.min_listeners })}
  </p>
  <Warning problem={switching.problem} />
</Term>

<Term name={t('broadcast-loss')}>
  <form class="flex-row" novalidate onsubmit={setLoss}>
    <input
      class="input"
      type="number"
      min="0"
      max="100"
      step="any"
      aria-label={t('broadcast-loss-in-per-cent')}
      aria-invalid={mistake !== null}
      bind:value={typed}
    />
    <span aria-hidden="true">%</span>
    <Button type="submit">{t('broadcast-set-loss')}</Button>
  </form>
  <p class="caption" role="status">
    {t('broadcast-each-listener-misses-loss', { loss })}
  </p>
  <Warning problem={mistake ? null : losing.problem} message={mistake} />
</Term>

<style>
  input {
    width: 5rem;
    font-size: var(--text-md);
  }
</style>
