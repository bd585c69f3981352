<!-- @component One unit's cells on the board. -->
<script lang="ts">
  import type { Unit } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import Unauthenticated from '../../features/off-network/Unauthenticated.svelte';
  import { priorityLooks, stands } from '../../format/alarm';
  import { offNetworkLook } from '../../format/off-network';
  import { presenceLook } from '../../format/presence';
  import { formatAge } from '../../format/quantity';
  import { plainLine } from '../../format/text';
  import { secondsBetween } from '../../format/time';
  import { now } from '../../state/clock';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  import { roleNames } from './arrange';

  let { unit, lacks }: { unit: Unit; lacks: number } = $props();
  const desk = getDesk();

  const { user, status_text, status_at, position_at, position_fault } = $derived(unit);
  const presence = $derived(
    desk.nearby.has(user) ? { ...offNetworkLook(), word: t('common-nearby') } : presenceLook(unit),
  );
  const roles = $derived(roleNames(unit, desk.directory));
  const alarm = $derived(
    emergencies.standingFor({ kind: 'user', id: user }) ??
      emergencies.alarms.find((it) => it.user === user && stands(it)),
  );
</script>

<div role="gridcell">
  <p class="medium truncate" title={session.forTesters(user)}>
    <bdi>{desk.directory.userName(user)}</bdi>
  </p>
  {#if alarm}
    {@const look = priorityLooks()[alarm.priority]}
    <p class="toned medium caption flex-row gap-1" data-tone={look.tone}>
      <look.icon /><span class="truncate"
        >{alarm.kind === 'alert' ? t('common-alert') : look.word}</span
      >
    </p>
  {:else if unit.is_desk}
    <p class="caption truncate">{t('units-desk')}</p>
  {:else if unit.is_free && desk.live}
    <p class="caption truncate">{t('units-free')}</p>
  {/if}
</div>
<div
  class="toned caption flex-row gap-1"
  role="gridcell"
  data-tone={presence.tone}
  title={presence.word}
>
  <presence.icon /><span class="two-lines">{presence.word}</span>
</div>
<div role="gridcell">
  {#if status_text}
    <p class="flex-row gap-1">
      {#if unit.status_off_network}<Unauthenticated />{/if}
      <span class="truncate"><bdi>{plainLine(status_text)}</bdi></span>
    </p>
    {#if status_at}<p class="caption truncate"><Time at={status_at} /></p>{/if}
  {/if}
</div>
<div class="two-lines" role="gridcell" title={roles}><bdi>{roles}</bdi></div>
<div role="gridcell">
  {#if position_at}
    <p class="flex-row gap-1">
      {#if unit.position_off_network}<Unauthenticated />{/if}
      <span class="truncate figures">{formatAge(secondsBetween(position_at, now()))}</span>
    </p>
  {/if}
  {#if position_fault}
    <p class="toned caption truncate" data-tone="warn">
      {t('units-position-fault', { fault: position_fault })}
    </p>
  {:else if !position_at}
    <p class="caption truncate">{t('emergencies-no-position')}</p>
  {/if}
</div>
<div class="toned caption figures truncate" role="gridcell" data-tone="warn">
  {#if lacks > 0}{t('units-count-files', { count: lacks })}{/if}
</div>

<style>
  .toned {
    --icon-size: 0.875rem;
    color: var(--tone-ink);
  }

  .two-lines {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
    overflow: hidden;
  }
</style>
