<!-- @component One group's keys, and the orders that change and revoke them. -->
<script lang="ts">
  import type { KeyOrder, LabGroupKeys, LabKey, UserId } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import ConfirmDialog from '../../../controls/ConfirmDialog.svelte';
  import LabelledSelect from '../../../controls/LabelledSelect.svelte';
  import Tag from '../../../controls/Tag.svelte';
  import Time from '../../../controls/Time.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { keyLooks } from '../../../format/protection';
  import { formatDuration } from '../../../format/quantity';
  import type { Look } from '../../../format/status';
  import { plainLine } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';

  const SECONDS = [30, 600, 1800];

  interface Props {
    group: LabGroupKeys;
    onorder: (order: KeyOrder) => Promise<void>;
  }

  let { group, onorder }: Props = $props();
  const desk = getDesk();
  const changing = new Action();

  let after = $state<number | null>(null);
  let lasting = $state<number | null>(null);
  let withheld = $state<UserId | null>(null);
  let revoking = $state(false);

  const name = $derived(plainLine(group.name));
  const party = $derived({ kind: 'group', id: group.group } as const);
  const members = $derived([
    { value: null, label: t('common-nobody') },
    ...(desk.group(party) ? [{ value: desk.view.user, label: t('common-this-desk') }] : []),
    ...desk.directory
      .audience(party)
      .map((value) => ({ value, label: desk.directory.userName(value) })),
  ]);

  const delays = (none: string) => [
    { value: null, label: none },
    ...SECONDS.map((value) => ({
      value,
      label: t('protection-after-delay', { delay: formatDuration(value) }),
    })),
  ];

  function lookOf({ state, current }: LabKey): Look {
    const look = keyLooks()[state];
    if (current) return { ...look, word: t('protection-in-use') };
    return state === 'usable' ? { ...look, word: t('protection-replaced'), tone: 'neutral' } : look;
  }

  // The button stays enabled meanwhile, or it would drop the keyboard's focus.
  function change() {
    if (changing.busy) return;
    void changing.run(() =>
      onorder({ order: 'change', group: group.group, after, lasting, withhold_from: withheld }),
    );
  }
</script>

<div
  class="group stack gap-3 card"
  role="group"
  aria-label={t('protection-keys-of-group', { group: name })}
>
  <div class="flex-row">
    <h3 class="panel-title truncate fill"><bdi>{name}</bdi></h3>
    <Button small onclick={() => (revoking = true)}>{t('protection-revoke-ask')}</Button>
  </div>
  <table class="figures">
    <thead class="caption">
      <tr>
        <th>{t('protection-group-key')}</th>
        <th>{t('protection-state')}</th>
        <th>{t('protection-active-from')}</th>
        <th>{t('protection-runs-out')}</th>
        <th>{t('protection-withheld-from')}</th>
      </tr>
    </thead>
    <tbody>
      {#each group.keys as key (key.id)}
        {@const { word, icon, tone } = lookOf(key)}
        <tr>
          <td><code>{key.id}</code></td>
          <td><Tag {tone} {icon}>{word}</Tag></td>
          <td><Time at={key.active_from} seconds /></td>
          <td>
            {#if key.active_until}<Time at={key.active_until} seconds />{:else}–{/if}
          </td>
          <td><bdi>{key.withheld_from ? desk.directory.userName(key.withheld_from) : '–'}</bdi></td>
        </tr>
      {/each}
    </tbody>
  </table>
  <div class="terms">
    <LabelledSelect
      label={t('protection-becomes-active')}
      options={delays(t('protection-at-once'))}
      bind:value={after}
    />
    <LabelledSelect
      label={t('protection-runs-out')}
      options={delays(t('protection-never'))}
      bind:value={lasting}
    />
    <LabelledSelect label={t('protection-withhold-from')} options={members} bind:value={withheld} />
    <Button onclick={change}>{t('protection-change-key')}</Button>
  </div>
  <Warning problem={changing.problem} />
</div>

{#if revoking}
  <ConfirmDialog
    title={t('protection-revoke-question', { group: name })}
    verb={t('protection-revoke')}
    onconfirm={() => onorder({ order: 'revoke', group: group.group })}
    onclose={() => (revoking = false)}
  >
    <p>{t('protection-revoke-effect')}</p>
  </ConfirmDialog>
{/if}

<style>
  .group {
    padding: var(--space-3) var(--space-4);
  }

  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  th,
  td {
    padding: var(--space-half) var(--space-2) var(--space-half) 0;
    font-weight: inherit;
    text-align: start;
  }

  .terms {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr)) auto;
    align-items: end;
    gap: var(--space-3);
    padding-top: var(--space-3);
    border-top: 1px solid var(--line);
  }
</style>
