<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import { ask } from '../../bridge';
  import type { Alarm } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Denial from '../../controls/Denial.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { alarmLook, describeAlarm, isUnacknowledged, stands } from '../../format/alarm';
  import { plainLine } from '../../format/text';
  import StatusLabel from '../../features/items/StatusLabel.svelte';
  import AlarmIncident from '../dispatch/incidents/AlarmIncident.svelte';
  import Coordinates from '../map/Coordinates.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { cancelDenial } from '../../state/rights';
  import { nameOfItem } from '../trace/words';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import AcknowledgeButton from './AcknowledgeButton.svelte';
  import Age from './Age.svelte';
  import AlarmCondition from './AlarmCondition.svelte';
  import NearestFree from './NearestFree.svelte';

  interface Props {
    alarm: Alarm;
    oncancel: () => void;
    onclose: () => void;
  }

  let { alarm, oncancel, onclose }: Props = $props();

  const desk = getDesk();
  const opening = new Action();
  const look = $derived(alarmLook(alarm));
  const { who, what } = $derived(describeAlarm(alarm, desk.directory));
  const isGroup = $derived(alarm.kind === 'group');
  const canCancel = $derived(
    stands(alarm) &&
      alarm.group !== null &&
      (alarm.own || !alarm.off_network) &&
      (isGroup || (alarm.kind === 'alert' && alarm.user)),
  );
  const denial = $derived(canCancel ? cancelDenial(desk.ownDenied, alarm) : undefined);
  // What the desk itself keeps up on the network must be cancelled before it can be closed.
  const canClose = $derived(
    !(isGroup || (alarm.kind === 'alert' && alarm.own)) ||
      !stands(alarm) ||
      (alarm.unconfirmed_since !== null && emergencies.problemOf(alarm)?.code !== 'no-receipt'),
  );

  async function openConversation() {
    const { item, group, user } = alarm;
    if (item !== null) desk.navigation.reveal(await ask({ command: 'item', item }));
    else if (group !== null && !alarm.ad_hoc) desk.navigation.write({ kind: 'group', id: group });
    else if (user !== null) desk.navigation.write({ kind: 'user', id: user });
  }

  async function showOnWire() {
    const { item: key, group } = alarm;
    if (key !== null) {
      const item = await ask({ command: 'item', item: key });
      desk.showOnWire({ kind: 'item', id: item.id }, nameOfItem(item));
    } else if (group !== null) {
      desk.showOnWire(
        { kind: 'alerts', group },
        alarm.ad_hoc
          ? what
          : t('emergencies-alerts-on-group', { group: desk.directory.groupName(group) }),
      );
    }
  }
</script>

<div class="alarm flex-column gap-1" role="gridcell" data-tone={look.tone}>
  <div class="flex-row">
    <strong class="who truncate" title={session.forTesters(alarm.user)}><bdi>{who}</bdi></strong>
    <StatusLabel {look} />
    <span class="end caption"><Age at={alarm.raised_at} /></span>
  </div>
  <div class="facts flex-row">
    <span>
      <bdi>{what}</bdi>
      {#if alarm.organisation}· <bdi>{plainLine(alarm.organisation)}</bdi>{/if}
    </span>
    {#if alarm.position}
      <span class="end"><Coordinates position={alarm.position} /></span>
    {:else if alarm.kind === 'alert'}
      <span class="end caption">{t('emergencies-no-position')}</span>
    {/if}
  </div>
  <div class="facts flex-row">
    <span class="caption">
      <Sentence key="emergencies-raised-time"
        >{#snippet time()}<Time at={alarm.raised_at} seconds />{/snippet}</Sentence
      >
      {#if alarm.acknowledged_at === null}
        · <strong class="unseen">{t('emergencies-not-acknowledged')}</strong>
      {:else if !alarm.own}{@const at = alarm.acknowledged_at}
        ·
        <Sentence key="emergencies-acknowledged-time"
          >{#snippet time()}<Time {at} seconds />{/snippet}</Sentence
        >
      {/if}
    </span>
    <AlarmCondition {alarm} />
  </div>

  {#if alarm.unverified}<p class="caption">{t('protection-unverified-meaning')}</p>{/if}
  <Warning problem={opening.problem ?? emergencies.problemOf(alarm)} />
  <div class="actions cluster gap-1">
    {#if isUnacknowledged(alarm)}<AcknowledgeButton {alarm} primary />{/if}
    {#if canCancel}
      <Button
        small
        disabled={denial !== undefined}
        busy={alarm.state === 'cancelling' && !alarm.problem}
        onclick={keepingPlace(oncancel)}
      >
        {isGroup ? t('emergencies-end') : t('emergencies-cancel-alert')}
      </Button>
    {/if}
    {#if canClose}<Button small onclick={onclose}>{t('emergencies-close')}</Button>{/if}
    <AlarmIncident {alarm} />
    {#if alarm.item !== null || alarm.user || (alarm.group && !alarm.ad_hoc)}
      <span class="end">
        <Button
          small
          variant="quiet"
          icon={MessagesSquare}
          onclick={() => opening.run(openConversation)}
        >
          {t('common-messages')}
        </Button>
        {#if session.testerTools && (alarm.item !== null || alarm.group !== null)}
          <Button
            small
            variant="quiet"
            icon={ArrowRightLeft}
            label={t('common-show-on-wire')}
            onclick={() => opening.run(showOnWire)}
          />
        {/if}
      </span>
    {/if}
  </div>
  <Denial reason={denial} />
  <!-- Last, since it comes a moment later and must not move the buttons. -->
  <NearestFree {alarm} />
</div>

<style>
  .alarm {
    padding: var(--space-3) var(--space-3) var(--space-3) var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--row-ground);
    box-shadow: inset var(--space-1) 0 var(--tone-fill);
  }

  .who {
    font-size: var(--text-lg);
  }

  .facts {
    flex-wrap: wrap;
    row-gap: var(--space-1);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  .unseen {
    color: var(--tone-ink);
  }

  .actions {
    margin-top: var(--space-1);
  }

  .end {
    display: flex;
    margin-left: auto;
  }
</style>
