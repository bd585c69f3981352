<!-- @component One area's bearer: what it is, who listens, and what can be made to happen to it. -->
<script lang="ts">
  import type { BearerChange, LabBearer, UserId } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Tag from '../../../controls/Tag.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { formatCount } from '../../../format/quantity';
  import { plainLine } from '../../../format/text';
  import { Action } from '../../../state/queries/action.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { byName } from '../../../state/directory';
  import { t } from '../../../words/catalogue.svelte';
  import { bearerChanges, bearerLooks, startWords } from './bearer-words';

  const MOST_NAMED = 60;

  interface Props {
    bearer: LabBearer;
    onchange: (change: BearerChange) => Promise<void>;
  }

  let { bearer, onchange }: Props = $props();
  const desk = getDesk();
  const changing = new Action();

  const { word, icon, tone } = $derived(bearerLooks()[bearer.state]);
  const facts = $derived([
    [t('broadcast-tmgi'), bearer.tmgi],
    [t('broadcast-control-bearer'), bearer.control_tmgi ?? t('broadcast-same')],
    [t('broadcast-start'), startWords()[bearer.start]],
    [t('broadcast-multicast-address'), bearer.address ?? t('broadcast-none')],
    [
      t('common-groups'),
      bearer.groups.map((id) => desk.directory.groupName(id)).join(', ') || t('broadcast-none-yet'),
    ],
    [t('broadcast-files-running'), formatCount(bearer.transmissions)],
  ] as const);

  function listed(users: UserId[]): string {
    const names = users.map((id) => desk.directory.userName(id)).sort(byName);
    const rest = names.length - MOST_NAMED;
    const named = names.slice(0, MOST_NAMED).join(', ') || t('common-nobody');
    return rest > 0 ? t('common-names-and-count-more', { names: named, count: rest }) : named;
  }

  // The buttons stay enabled meanwhile, or they would drop the keyboard's focus.
  function order(change: BearerChange) {
    if (!changing.busy) void changing.run(() => onchange(change));
  }
</script>

<div
  class="bearer stack gap-3 card"
  role="group"
  aria-label={t('broadcast-bearer-in-area', { area: bearer.area })}
>
  <div class="cluster gap-1">
    <h3 class="panel-title">{plainLine(bearer.area)}</h3>
    <span class="state" role="status"><Tag {tone} {icon}>{word}</Tag></span>
    <div class="cluster gap-1">
      {#each bearerChanges() as { change, label, meaning } (change)}
        <Button small title={meaning} onclick={() => order(change)}>{label}</Button>
      {/each}
    </div>
  </div>
  <Warning problem={changing.problem} message={bearer.problem} />
  <dl class="facts figures">
    {#each facts as [name, value] (name)}
      <div>
        <dt class="caption">{name}</dt>
        <dd>{value}</dd>
      </div>
    {/each}
  </dl>
  <dl>
    <div>
      <dt class="caption">{t('broadcast-listening-count', { count: bearer.listeners.length })}</dt>
      <dd>{listed(bearer.listeners)}</dd>
    </div>
    <div>
      <dt class="caption">
        {t('broadcast-not-listening', { count: bearer.not_listening.length })}
      </dt>
      <dd>{listed(bearer.not_listening)}</dd>
    </div>
  </dl>
</div>

<style>
  .bearer {
    padding: var(--space-3) var(--space-4);
  }

  h3 {
    margin-right: var(--space-1);
  }

  /* One width for every state, so that no button moves under the pointer. */
  .state {
    display: flex;
    flex: 1 0 11rem;
  }

  dl {
    display: grid;
    gap: var(--space-2) var(--space-4);
    padding-top: var(--space-3);
    border-top: 1px solid var(--line);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  .facts {
    grid-template-columns: repeat(3, minmax(0, 1fr));
  }
</style>
