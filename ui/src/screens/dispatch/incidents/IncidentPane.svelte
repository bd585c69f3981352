<script lang="ts">
  import { tell } from '../../../bridge';
  import type { IncidentId } from '../../../bridge/protocol';
  import Avatar from '../../../controls/Avatar.svelte';
  import Button from '../../../controls/Button.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import Time from '../../../controls/Time.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { plainLine } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { membersOf } from '../../../state/party';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';
  import Composer from '../composer/Composer.svelte';
  import Pane from '../Pane.svelte';
  import Timeline from '../timeline/Timeline.svelte';
  import IncidentTools from './IncidentTools.svelte';
  import { followRecord } from './record';

  let { id, dropping }: { id: IncidentId; dropping: boolean } = $props();
  const desk = getDesk();
  const record = followRecord(() => id);
  const reopening = new Action();

  const place = $derived({ kind: 'incident', id } as const);
  const incident = $derived(desk.incidents.withId(id) ?? record.value?.incident);
  const name = $derived(plainLine(incident?.name ?? ''));

  // With no composer to take it, the request would wait for the next place that has one.
  $effect(() => {
    if (incident?.closed_at && desk.navigation.composerWanted)
      desk.navigation.composerWanted = false;
  });

  async function reopen() {
    await tell({ command: 'change-incident', incident: id, act: { kind: 'reopen' } });
    await desk.incidents.query.refresh();
    desk.navigation.composerWanted = true;
  }
</script>

<Pane {place} {name} {dropping}>
  {#if incident}
    {@const { reference, closed_at } = incident}
    {@const count = desk.directory.usersIn(membersOf(incident)).size}
    <PanelHeader>
      <Avatar kind="incident" {name} --avatar-size="1.625rem" />
      <div class="title fill">
        <h2 class="panel-title truncate"><bdi>{name}</bdi></h2>
        <p class="caption truncate">
          {#if reference}<bdi>{plainLine(reference)}</bdi> ·{/if}
          {t('audiences-count-users', { count })}
        </p>
      </div>
      <IncidentTools {incident} />
    </PanelHeader>
    <Warning problem={record.problem} />
    <Timeline {place} log={record.value?.log} />
    {#if closed_at}
      <div class="closed stack rule-above">
        <Warning problem={reopening.problem} />
        <div class="split-row gap-3">
          <p class="caption">
            <Sentence key="incidents-closed-at-time"
              >{#snippet time()}<Time at={closed_at} />{/snippet}</Sentence
            >
          </p>
          <Button busy={reopening.busy} onclick={() => reopening.run(reopen)}
            >{t('incidents-reopen')}</Button
          >
        </div>
      </div>
    {:else}
      <Composer draft={desk.drafts.of(place, null)} />
    {/if}
  {:else}
    <Loading what="messages" problem={record.problem} onretry={record.refresh} />
  {/if}
</Pane>

<style>
  .title {
    line-height: 1.2;
  }

  .closed {
    padding: var(--space-3) var(--space-4);
  }
</style>
