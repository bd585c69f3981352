<!-- @component The free units that are nearest to an alarm. Each button writes to its unit. -->
<script lang="ts">
  import Navigation from '@lucide/svelte/icons/navigation';
  import { ask } from '../../bridge';
  import type { Alarm, UserId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { stands } from '../../format/alarm';
  import { formatAge, formatDistance } from '../../format/quantity';
  import { plainLine } from '../../format/text';
  import { secondsBetween } from '../../format/time';
  import { NEAREST_KEY } from '../../shell/shortcuts';
  import { now } from '../../state/clock';
  import { getDesk } from '../../state/desk.svelte';
  import { Query } from '../../state/queries/query.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  const REST_MS = 500;
  /** A position that is older than this says so. */
  const FRESH_SECONDS = 60;

  /** `brief` names only the nearest that can be written to, and says nothing if there is none. */
  let { alarm, brief = false }: { alarm: Alarm; brief?: boolean } = $props();
  const desk = getDesk();

  const query = new Query(() => ask({ command: 'nearest', alarm: alarm.id }), REST_MS);
  const isWanted = $derived(stands(alarm));
  const isInReach = (user: UserId) => !desk.offNetwork || desk.nearby.has(user);
  const all = $derived((isWanted && query.value) || []);
  const nearest = $derived(brief ? all.filter(({ user }) => isInReach(user)).slice(0, 1) : all);

  $effect(() => {
    void [alarm, units.all];
    if (isWanted) void query.refresh();
  });

  function describeAge(at: string): string | false {
    const age = secondsBetween(at, now());
    return age >= FRESH_SECONDS && formatAge(age);
  }

  function write(id: UserId) {
    desk.navigation.dialog = null;
    desk.navigation.write({ kind: 'user', id });
  }
</script>

{#if nearest.length > 0}
  <div
    class={brief ? 'flex-row' : 'cluster gap-1'}
    role="group"
    aria-label={t('units-nearest-free')}
  >
    {#if !brief}<span class="caption" aria-hidden="true"
        >{t('common-label', {
          name: alarm.position
            ? t('units-nearest-free')
            : t('units-nearest-free-to-last-known', { user: desk.directory.userName(alarm.user) }),
        })}</span
      >{/if}
    <!-- By rank, so that the keyboard keeps its place when another unit becomes the nearest. -->
    {#each nearest as { user, metres, position_at, status_text }, rank (rank)}
      {@const name = desk.directory.userName(user)}
      <Button
        small
        icon={brief ? Navigation : undefined}
        title={t('units-write-to-nearest', { name, key: NEAREST_KEY })}
        data-nearest={isInReach(user) || undefined}
        onclick={() => write(user)}
      >
        {#if brief}<span class="lead">{t('common-label', { name: t('units-nearest-free') })}</span
          >{/if}
        <bdi class="name truncate">{name}</bdi>
        <span class="muted figures">
          {[
            formatDistance(metres),
            describeAge(position_at),
            !brief && plainLine(status_text ?? ''),
            !isInReach(user) && t('off-network-not-heard-nearby'),
          ]
            .filter(Boolean)
            .join(' · ')}
        </span>
      </Button>
    {/each}
  </div>
{:else if isWanted && !brief && query.problem}
  <p class="caption">{t('units-nearest-not-known', { problem: describeProblem(query.problem) })}</p>
{:else if isWanted && !brief && query.value && alarm.position}
  <p class="caption">{t('units-no-free-unit-has-position')}</p>
{/if}

<style>
  .name {
    max-width: 9rem;
  }

  @media (max-width: 1400px) {
    .lead {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
  }
</style>
