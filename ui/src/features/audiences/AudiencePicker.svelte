<!--
  @component
  Chooses any mix of groups, units and roles, inside a form. Enter ticks the highlighted row, and with
  none highlighted it submits the form.
-->
<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import type { Party } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import SearchBox from '../../controls/SearchBox.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { exactFirst, matcher } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { eachOnce, partyKey } from '../../state/party';
  import { t } from '../../words/catalogue.svelte';
  import { followAudiences, listOptions, type Option } from './audiences';
  import Chip from './Chip.svelte';
  import PartyChips from './PartyChips.svelte';
  import RoleHints from './RoleHints.svelte';
  import SaveAudience from './SaveAudience.svelte';

  const MOST_SHOWN = 100;

  interface Props {
    chosen: Party[];
    /** An incident that is chosen as a whole. Leave it out, and none is offered. */
    incident?: Option | null;
    /** Those who are in it already, and cannot be taken out here. */
    fixed?: Party[];
    /** The rows for which Enter also submits the form. Shift+Enter never does. */
    finishesOn?: 'audience' | 'any';
    /** Leaves out roles, and the audiences that have one. */
    noRoles?: boolean;
  }

  let {
    chosen = $bindable(),
    incident = $bindable(),
    fixed = [],
    finishesOn,
    noRoles,
  }: Props = $props();
  const desk = getDesk();
  const audiences = followAudiences();
  const id = $props.id();

  let query = $state('');
  /** What was in the box when the form was last held back. */
  let unchosen = $state<string>();
  let root: HTMLElement;

  const options = $derived(
    listOptions(desk, audiences.value ?? [], incident !== undefined).filter(
      ({ parties }) => !noRoles || parties.every(({ kind }) => kind !== 'role'),
    ),
  );
  const found = $derived.by(() => {
    const matches = matcher(query);
    const all = options.filter(({ name }) => matches(name));
    // One who types "north" means that group, rather than an audience or an incident that has the word.
    const rank = ({ kind }: Option) => Number(kind === 'several' || kind === 'incident');
    if (query) all.sort((a, b) => rank(a) - rank(b)).sort(exactFirst(query));
    return all.slice(0, MOST_SHOWN);
  });
  const isSuggesting = $derived(
    finishesOn === 'audience' && chosen.length === 0 && found[0]?.kind === 'several',
  );
  let moved = $state<number | null>(null);
  const cursor = $derived(moved ?? (query || isSuggesting ? 0 : -1));

  const everyone = $derived(eachOnce([...fixed, ...chosen, ...(incident?.parties ?? [])]));
  const fixedKeys = $derived(fixed.map(partyKey));
  const keys = $derived([...fixedKeys, ...chosen.map(partyKey)]);
  const countOf = (parties: Party[]) =>
    t('audiences-count-users', { count: desk.directory.usersIn(parties).size });
  /** The members of an ad hoc group are not known. */
  const isCounted = ({ kind, note }: Option) =>
    kind === 'group' ? !note : kind !== 'user' && kind !== 'role';
  const isAmong = (some: string[], { parties }: Option) =>
    parties.every((party) => some.includes(partyKey(party)));
  const isTicked = (option: Option) =>
    option.incident ? option.incident === incident?.incident : isAmong(keys, option);
  const focusSearch = () => root.querySelector('input')?.focus();

  function tick(option: Option, on: boolean) {
    const its = option.parties.map(partyKey);
    if (option.incident) incident = on ? option : null;
    else if (!on) chosen = chosen.filter((party) => !its.includes(partyKey(party)));
    else
      chosen = eachOnce([...chosen, ...option.parties]).filter(
        (it) => !fixedKeys.includes(partyKey(it)),
      );
    query = '';
    moved = null;
    focusSearch();
  }

  function handleKey(event: KeyboardEvent & { currentTarget: HTMLInputElement }) {
    const option = found[cursor];
    if (event.key === 'ArrowDown') moved = Math.min(cursor + 1, found.length - 1);
    else if (event.key === 'ArrowUp') moved = Math.max(cursor - 1, -1);
    else if (event.key === 'Backspace' && query === '' && !event.repeat)
      chosen = chosen.slice(0, -1);
    else if (event.key !== 'Enter') return;
    else if (event.repeat) return event.preventDefault();
    else if (option) {
      tick(option, true);
      const finishes = finishesOn === 'any' || (finishesOn && option.kind === 'several');
      if (finishes && !event.shiftKey) event.currentTarget.form?.requestSubmit();
    } else if (query === '') event.currentTarget.form?.requestSubmit();
    event.preventDefault();
  }

  /** The form would otherwise go on without a name that the user takes to be in it. */
  function holdBackIfTyped(event: SubmitEvent) {
    if (query.trim() === '' || event.target !== root.closest('form')) return;
    event.preventDefault();
    event.stopPropagation();
    unchosen = query;
    focusSearch();
  }
</script>

<svelte:document onsubmitcapture={holdBackIfTyped} />

<div class="picker flex-column gap-2" bind:this={root}>
  <SearchBox
    label={t('audiences-find')}
    role="combobox"
    aria-expanded={found.length > 0}
    aria-controls={id}
    aria-activedescendant={found[cursor] && `${id}-${cursor}`}
    bind:value={query}
    oninput={() => (moved = null)}
    onkeydown={handleKey}
  />
  <div
    class="options framed"
    {id}
    role="listbox"
    aria-multiselectable="true"
    aria-label={t('shell-matches')}
    hidden={found.length === 0}
  >
    {#each found as option, index (index)}
      {@const ticked = isTicked(option)}
      {@const isFixed = !option.incident && isAmong(fixedKeys, option)}
      <button
        class={['flex-row', { cursor: index === cursor }]}
        id="{id}-{index}"
        type="button"
        role="option"
        tabindex="-1"
        aria-selected={ticked}
        onclick={() => tick(option, !ticked)}
        {@attach (row) => void (index === cursor && row.scrollIntoView({ block: 'nearest' }))}
      >
        <Avatar kind={option.kind} name={option.name} --avatar-size="1.375rem" />
        <span class="truncate fill"><bdi>{option.name}</bdi></span>
        <span class="caption figures">
          {isFixed
            ? t('audiences-already-in')
            : [option.note, isCounted(option) && countOf(option.parties)]
                .filter(Boolean)
                .join(' · ')}
        </span>
        <CheckIcon />
      </button>
    {/each}
  </div>
  {#if found.length === 0}
    <p class="options framed caption" role="status">{t('shell-no-group-or-unit-has')}</p>
  {/if}
  <div class="chosen cluster gap-1">
    {#if incident}<Chip name={incident.name} onremove={() => (incident = null)} />{/if}
    <PartyChips
      parties={chosen}
      onchange={(left) => {
        chosen = left;
        focusSearch();
      }}
    />
    <span class="caption figures" role="status">
      {everyone.length > 0 ? countOf(everyone) : t('audiences-nobody-yet')}
    </span>
  </div>
  <RoleHints parties={everyone} />
  {#if everyone.length > 1}
    <SaveAudience parties={everyone} audiences={audiences.value ?? []} ondone={focusSearch} />
  {/if}
  <Warning message={unchosen === query ? t('audiences-typed-not-chosen', { name: query }) : null} />
  <Warning problem={audiences.problem} />
</div>

<style>
  .picker {
    min-width: 0;
  }

  .picker > :global(:first-child) {
    flex: none;
  }

  .options {
    height: var(--options-height, min(15rem, 32vh));
    padding: var(--space-1);
    overflow: hidden auto;
  }

  p.options {
    padding: var(--space-3);
  }

  .chosen {
    min-height: var(--space-6);
    max-height: 5.25rem;
    overflow: auto;
  }

  button {
    width: 100%;
    height: var(--control);
    padding: 0 var(--space-2);
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--hover);
  }

  button.cursor {
    background: var(--accent-soft);
    box-shadow: inset 0 0 0 1px var(--accent-ink);
  }

  button > :global(.lucide) {
    color: var(--accent-ink);
  }

  button[aria-selected='false'] > :global(.lucide) {
    visibility: hidden;
  }
</style>
