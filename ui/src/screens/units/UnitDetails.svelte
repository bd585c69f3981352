<!-- @component The selected unit, and what can be done about it. Give each unit a component of its own. -->
<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import LocateFixed from '@lucide/svelte/icons/locate-fixed';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import { untrack } from 'svelte';
  import { tell } from '../../bridge';
  import type { GroupId, Unit } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import DismissButton from '../../controls/DismissButton.svelte';
  import Hint from '../../controls/Hint.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { listNames, plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Age from '../emergencies/Age.svelte';
  import { answerTo, isSentFile } from '../history/answers.svelte';
  import Coordinates from '../map/Coordinates.svelte';
  import MoveDialog from './MoveDialog.svelte';

  const MOST_FILES = 3;
  const MOST_GROUPS = 8;

  let { unit, onclose }: { unit: Unit; onclose: () => void } = $props();
  const desk = getDesk();
  const user = untrack(() => unit.user);
  const party = { kind: 'user', id: user } as const;
  const locating = new Action();
  let moving = $state(false);
  let asked = $state<string | null>(null);

  const record = answerTo(
    () => ({ command: 'unit-record' as const, user, filter: {} }),
    isSentFile,
  );
  const lacking = answerTo(
    () => ({
      command: 'find' as const,
      filter: { kind: 'file', direction: 'sent', recipient: user, lacking: true } as const,
      limit: MOST_FILES,
    }),
    isSentFile,
  );

  /** Each group that it is a member of, and whether it is in it now. Null is unknown. */
  const groups = $derived(desk.directory.groupsOf(user).map(({ id }) => ({ id, isIn: isIn(id) })));

  function isIn(group: GroupId): boolean | null {
    if (unit.groups.includes(group)) return true;
    return typeof units.presenceIn(group)?.affiliated === 'number' ? false : null;
  }

  function describeGroup({ id, isIn }: (typeof groups)[number]): string {
    const name = desk.directory.groupName(id);
    return isIn ? name : t('units-group-not-joined', { name, known: isIn !== null });
  }
</script>

<section class="stack rule-above" aria-label={t('details-details')} tabindex="-1" data-details>
  <div class="flex-row gap-1">
    <h2 class="panel-title truncate fill"><bdi>{desk.directory.userName(user)}</bdi></h2>
    <Button small variant="primary" icon={PenLine} onclick={() => desk.navigation.write(party)}
      >{t('units-write')}</Button
    >
    <Button
      small
      icon={LocateFixed}
      disabled={!desk.live}
      onclick={() => locating.run(() => tell({ command: 'locate', parties: [party] }))}
    >
      {t('units-locate')}
    </Button>
    <Button
      small
      icon={ArrowRightLeft}
      disabled={!desk.live || groups.length === 0}
      onclick={() => (moving = true)}>{t('units-move-button')}</Button
    >
    <DismissButton label={t('common-close-details')} onclick={onclose} />
  </div>
  <Warning problem={locating.problem ?? record.problem ?? lacking.problem} />
  <Hint message={asked} />
  <dl>
    <dt>{t('units-position')}</dt>
    <dd class="cluster">
      {#if unit.position}<Coordinates position={unit.position} />{:else}{t(
          'emergencies-no-position',
        )}{/if}
      {#if unit.position_at}<span class="muted"><Age at={unit.position_at} /></span>{/if}
      {#if unit.position_fault}<span class="fault"
          >{t('units-position-fault-meaning', { fault: unit.position_fault })}</span
        >{/if}
    </dd>
    <dt>{t('common-groups')}</dt>
    <dd>
      {listNames(groups.map(describeGroup), MOST_GROUPS) || t('details-your-profile-lists-none')}
    </dd>
    <dt>{t('units-files')}</dt>
    <dd class="cluster">
      {#if record.value}{@const { sent, lacks } = record.value}{t('units-lacks-of-sent', {
          sent,
          lacks,
        })}{/if}
      {#each lacking.value ?? [] as { item } (item.key)}
        <Button small onclick={() => desk.navigation.reveal(item)}
          ><bdi class="truncate">{plainLine(item.file?.name ?? '')}</bdi></Button
        >
      {/each}
    </dd>
  </dl>
</section>

{#if moving}<MoveDialog
    {user}
    {groups}
    onasked={(sentence) => (asked = sentence)}
    onclose={() => (moving = false)}
  />{/if}

<style>
  section {
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    max-height: 45%;
    padding: var(--space-2) var(--space-2) var(--space-3) var(--space-4);
    overflow: hidden auto;
    background: var(--panel);
    outline-offset: -2px;
  }

  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: baseline;
    gap: var(--space-1) var(--space-3);
    font-size: var(--text-md);
  }

  dt {
    color: var(--ink-muted);
  }

  dd {
    row-gap: var(--space-1);
  }

  .fault {
    color: var(--warn-ink);
  }
</style>
