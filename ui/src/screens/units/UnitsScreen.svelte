<!-- @component Every unit on a board, beside the map. -->
<script lang="ts">
  import LocateFixed from '@lucide/svelte/icons/locate-fixed';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import SearchX from '@lucide/svelte/icons/search-x';
  import SquareDashed from '@lucide/svelte/icons/square-dashed';
  import UsersIcon from '@lucide/svelte/icons/users';
  import { tick } from 'svelte';
  import { tell } from '../../bridge';
  import { localProblem } from '../../bridge/problem';
  import type { UserId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import DismissButton from '../../controls/DismissButton.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';

  import Loading from '../../controls/Loading.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import SearchBox from '../../controls/SearchBox.svelte';
  import Warning from '../../controls/Warning.svelte';
  import type { Area } from '../../state/board.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { byName } from '../../state/directory';
  import { emergencies } from '../../state/emergencies.svelte';
  import { SEVERAL } from '../../state/party';
  import { Action } from '../../state/queries/action.svelte';
  import { getSource } from '../../state/queries/source';
  import { session } from '../../state/session.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import { overviewOf } from '../history/answers.svelte';
  import AreaPicker from '../map/AreaPicker.svelte';
  import LiveMap from '../map/LiveMap.svelte';
  import { arrange } from './arrange';
  import LocateEvery from './LocateEvery.svelte';
  import UnitBoard from './UnitBoard.svelte';
  import UnitDetails from './UnitDetails.svelte';

  /** The desk's limit on an audience. */
  const MOST_ADDRESSED = 1000;

  const desk = getDesk();
  const { board } = desk;
  const acting = new Action();
  const overview = overviewOf(getSource(), () => ({}), { every_unit: true });

  let drawing = $state(false);
  let areaBar = $state<HTMLElement>();
  let drawButton: HTMLElement | undefined;
  let panel: HTMLElement;

  const lacks = $derived(new Map(overview.value?.units.map((it) => [it.user, it.lacks])));
  const users = $derived(
    units.users
      .map((user) => ({ user, name: desk.directory.userName(user) }))
      .sort((a, b) => byName(a.name, b.name))
      .map(({ user }) => user),
  );
  const rows = $derived(
    arrange(
      users.flatMap((user) => units.of(user) ?? []),
      board,
      { directory: desk.directory, lacks },
    ),
  );
  const selected = $derived(board.selected === null ? undefined : units.of(board.selected));
  const counts = $derived.by(() => {
    const { all } = units;
    const count = (signedIn: boolean | null) =>
      all.filter((it) => it.signed_in === signedIn).length;
    const unknown = count(null);
    return unknown === all.length
      ? t('units-count-units', { count: all.length })
      : t('units-count-of-all-signed-in', { signedIn: count(true), count: all.length, unknown });
  });

  const locate = () => acting.run(() => tell({ command: 'locate', parties: [] }));

  $effect(() => {
    if (!desk.live || board.hasLocated || users.length === 0) return;
    board.hasLocated = true;
    void locate();
  });

  function locateEvery(locate_every_seconds: number | null) {
    void acting.run(() =>
      session.change({ command: 'change-settings', changes: { locate_every_seconds } }),
    );
  }

  async function takeArea(area: Area) {
    board.area = area;
    drawing = false;
    await tick();
    areaBar?.querySelector<HTMLElement>('button:enabled')?.focus();
  }

  function write(users: UserId[]) {
    const draft = desk.compose(SEVERAL);
    if (draft.isBegun && draft.parties.length > 0)
      draft.sending.problem = localProblem('draft-in-the-way', t('units-draft-in-the-way'));
    else draft.choices.also = users.map((id) => ({ kind: 'user', id }));
  }

  function selectFirst(event: KeyboardEvent) {
    if (event.key === 'Enter') board.selected = rows[0] ?? null;
  }

  /** The details go, and would take the keyboard's place with them. */
  function deselect() {
    board.selected = null;
    if (document.activeElement?.closest('[data-details]'))
      panel.querySelector<HTMLElement>('[role=grid]')?.focus();
  }

  function stepBack({ key, defaultPrevented }: KeyboardEvent) {
    if (key !== 'Escape' || defaultPrevented || document.querySelector('dialog[open]')) return;
    if (drawing) drawButton?.focus();
    else if (selected) deselect();
    drawing = false;
  }
</script>

<svelte:document onkeydown={stepBack} />

<div class="board flex-column" bind:this={panel}>
  <PanelHeader>
    <h1 class="panel-title">{t('common-units')}</h1>
    <span class="caption figures truncate fill">{users.length > 0 ? counts : ''}</span>
    <div class="search flex-row">
      <SearchBox label={t('units-find')} bind:value={board.search} onkeydown={selectFirst} />
    </div>
  </PanelHeader>
  {#if units.trouble && units.all.some((it) => it.signed_in === null)}
    <p class="tone-bar" data-tone="neutral">
      {t('units-presence-trouble', { trouble: units.trouble })}
    </p>
  {/if}
  {#if board.area}
    <div
      class="tone-bar"
      data-tone="active"
      role="group"
      aria-label={t('units-area')}
      bind:this={areaBar}
    >
      <p class="fill figures">
        <strong>{t('units-count-in-area', { count: rows.length })}</strong>
        {rows.length > MOST_ADDRESSED
          ? t('units-too-many-to-write', { most: MOST_ADDRESSED })
          : t('units-by-last-known-position')}
      </p>
      <Button
        small
        variant="primary"
        icon={PenLine}
        disabled={rows.length === 0 || rows.length > MOST_ADDRESSED}
        onclick={() => write(rows)}
      >
        {t('units-write-to-them')}
      </Button>
      <DismissButton
        label={t('units-clear-area')}
        onclick={() => {
          board.area = null;
          drawButton?.focus();
        }}
      />
    </div>
  {/if}
  <Warning
    problem={acting.problem}
    message={overview.problem &&
      t('units-lacks-not-known', { problem: describeProblem(overview.problem) })}
  />
  {#if !units.loaded}
    <Loading what="units" problem={units.problem} onretry={units.refresh} />
  {:else if users.length === 0}
    <EmptyState
      icon={UsersIcon}
      title={t('units-no-units')}
      text={t('units-members-are-listed-here')}
    />
  {:else if rows.length === 0}
    <EmptyState
      icon={SearchX}
      title={t('common-no-match')}
      text={board.search ? t('units-none-has-those-words') : t('units-none-is-in-area')}
    />
  {:else}
    <UnitBoard {rows} {lacks} />
  {/if}
</div>

<div class="flex-column fill">
  <PanelHeader>
    <Button icon={LocateFixed} disabled={!desk.live} onclick={locate}
      >{t('units-locate-all')}</Button
    >
    <LocateEvery bind:seconds={() => desk.settings.locate_every_seconds, locateEvery} />
    <span class="fill"></span>
    <Button
      icon={SquareDashed}
      aria-pressed={drawing}
      onclick={() => (drawing = !drawing)}
      {@attach (button) => void (drawButton = button)}
    >
      {t('units-draw-area')}
    </Button>
  </PanelHeader>
  <div class="fill">
    <LiveMap
      unit={board.selected}
      isHeld={drawing}
      onunit={(user) => (board.selected = user)}
      onalarm={(id) => (board.selected = emergencies.find(id)?.user ?? null)}
    >
      {#snippet overlay(viewport)}
        <AreaPicker {viewport} area={board.area} {drawing} ondrawn={takeArea} />
      {/snippet}
    </LiveMap>
  </div>
  {#if selected}
    {#key selected.user}<UnitDetails unit={selected} onclose={deselect} />{/key}
  {/if}
</div>

<style>
  .board {
    flex: none;
    width: clamp(30rem, 57vw, 56rem);
    border-right: 1px solid var(--line);
    background: var(--panel);
  }

  .search {
    width: 15rem;
  }
</style>
