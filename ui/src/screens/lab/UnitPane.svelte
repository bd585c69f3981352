<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import MapPin from '@lucide/svelte/icons/map-pin';
  import ReplyIcon from '@lucide/svelte/icons/reply';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import Siren from '@lucide/svelte/icons/siren';
  import Unplug from '@lucide/svelte/icons/unplug';
  import Wifi from '@lucide/svelte/icons/wifi';
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import { untrack } from 'svelte';
  import type { Action, GroupId, LabUnit, Priority } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import ScrollingPage from '../../controls/ScrollingPage.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import Setting from '../../controls/Setting.svelte';
  import { priorityLooks } from '../../format/alarm';
  import { plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { readPosition, writePosition } from '../map/degrees';
  import CapacitySteering from './CapacitySteering.svelte';
  import DirectSteering from './DirectSteering.svelte';
  import MediaSteering from './MediaSteering.svelte';
  import OrderButton from './OrderButton.svelte';
  import OrderForm from './OrderForm.svelte';
  import Steering from './Steering.svelte';
  import UnitTags from './UnitTags.svelte';

  const priorities = $derived(
    Object.entries(priorityLooks()).map(([value, { word }]) => ({
      value: value as Priority,
      label: word,
    })),
  );

  interface Props {
    unit: LabUnit;
    name: string;
    carryOut: (order: Action) => Promise<void>;
  }

  let { unit, name, carryOut }: Props = $props();
  const desk = getDesk();

  const nameOf = (id: GroupId) => desk.directory.groupName(id);
  const isHeard = (id: GroupId) => desk.view.groups.some((group) => group.id === id);

  const destinations = $derived([
    ...unit.groups.map((id) => ({ value: id, label: nameOf(id) })),
    { value: null, label: t('lab-this-desk-alone') },
  ]);
  const statuses = $derived(
    desk.view.statuses.map(({ id, text }) => ({ value: id, label: plainLine(text) })),
  );

  let group = $state(firstGroup());
  let text = $state(t('lab-need-assistance-here'));
  let reply = $state(t('lab-copy-all-out'));
  let information = $state(t('lab-tree-on-the-line'));
  let adHocText = $state(t('lab-who-can-bring-pump'));
  let place = $state(
    untrack(() => writePosition(units.of(unit.id)?.position ?? desk.view.position)),
  );
  let textPriority = $state<Priority>('normal');
  let photoPriority = $state<Priority>('normal');
  let status = $state(desk.view.statuses[0]?.id ?? 0);

  const where = $derived(group === null ? t('lab-this-desk') : nameOf(group));
  const alerting = $derived(group !== null && unit.alerts.includes(group));
  const adHocGroup = $derived(unit.alerts.find((id) => !unit.groups.includes(id)));
  const position = $derived(readPosition(place));
  const { online } = $derived(unit);
  /** The chosen group, while the unit can send to it. */
  const reached = $derived(online ? group : null);

  function firstGroup(): GroupId | null {
    return (
      unit.groups.find((id) => unit.alerts.includes(id)) ??
      unit.groups.find(isHeard) ??
      unit.groups[0] ??
      null
    );
  }

  function advice(): string {
    if (!online) return t('lab-this-unit-is-offline');
    if (group === null) return t('lab-only-text-or-session-can');
    return isHeard(group) ? t('lab-group-or-this-desk-alone') : t('lab-this-desk-is-not');
  }
</script>

<PanelHeader>
  <Avatar kind="user" {name} />
  <h2 class="panel-title truncate"><bdi>{name}</bdi></h2>
  <span class="caption truncate fill">{plainLine(unit.id)}</span>
  <UnitTags {unit} />
</PanelHeader>

<ScrollingPage>
  <Section title={t('lab-make-it-send')}>
    <Setting name={t('lab-send-to')} text={advice()}>
      <Select label={t('lab-send-to')} options={destinations} bind:value={group} />
    </Setting>

    {#if unit.nearby}<DirectSteering {group} {where} {carryOut} />{/if}

    <Steering name={t('common-alert')} text={t('lab-as-if-its-emergency-button')} {carryOut}>
      <OrderButton
        icon={Siren}
        order={reached ? { action: 'raise-alert', group: reached } : null}
        done={t('lab-raised-alert-on-where', { where })}
      >
        {alerting ? t('lab-repeat-alert') : t('lab-raise-alert')}
      </OrderButton>
      <OrderButton
        order={reached ? { action: 'cancel-alert', group: reached } : null}
        done={t('lab-cancelled-its-alert-on-where', { where })}
      >
        {t('lab-cancel-its-alert')}
      </OrderButton>
    </Steering>

    <Steering
      name={t('emergencies-ad-hoc-alert')}
      text={t('lab-on-no-group-to-dispatchers')}
      {carryOut}
    >
      <OrderForm label={t('lab-what-it-is-about')} bind:value={information}>
        <OrderButton
          type="submit"
          icon={Siren}
          order={online
            ? { action: 'raise-ad-hoc-alert', information: information.trim() || null }
            : null}
          done={t('lab-raised-ad-hoc-alert')}
        >
          {t('lab-raise-ad-hoc')}
        </OrderButton>
      </OrderForm>
      <OrderButton
        order={online && adHocGroup ? { action: 'cancel-alert', group: adHocGroup } : null}
        done={t('lab-cancelled-ad-hoc-alert')}
      >
        {t('lab-cancel-ad-hoc')}
      </OrderButton>
    </Steering>

    <Steering name={t('common-text')} text={t('lab-short-data-message-sds')} {carryOut}>
      <OrderForm label={t('lab-text-to-send')} bind:value={text}>
        <Select label={t('lab-priority-of-text')} options={priorities} bind:value={textPriority} />
        <OrderButton
          type="submit"
          icon={SendHorizontal}
          order={online && text.trim()
            ? { action: 'send-text', group, text, priority: textPriority }
            : null}
          done={t('lab-sent-text-to-where', { where })}
        >
          {t('lab-send-text')}
        </OrderButton>
      </OrderForm>
    </Steering>

    <Steering name={t('units-ad-hoc-group')} text={t('lab-network-makes-group')} {carryOut}>
      <OrderForm label={t('lab-words-for-ad-hoc-group')} bind:value={adHocText}>
        <OrderButton
          type="submit"
          icon={SendHorizontal}
          order={online && adHocText.trim() ? { action: 'send-ad-hoc', text: adHocText } : null}
          done={t('lab-wrote-in-ad-hoc-group')}
        >
          {t('lab-send-ad-hoc')}
        </OrderButton>
      </OrderForm>
    </Steering>

    <Steering name={t('lab-reply')} text={t('lab-answers-latest-text')} {carryOut}>
      <OrderForm label={t('lab-words-of-reply')} bind:value={reply}>
        <OrderButton
          type="submit"
          icon={ReplyIcon}
          order={online && reply.trim() ? { action: 'reply', text: reply } : null}
          done={t('lab-replied')}
        >
          {t('lab-send-reply')}
        </OrderButton>
      </OrderForm>
    </Steering>

    <Steering name={t('lab-photo')} text={t('lab-made-up-picture')} {carryOut}>
      <Select label={t('lab-priority-of-photo')} options={priorities} bind:value={photoPriority} />
      <OrderButton
        icon={Camera}
        order={reached ? { action: 'send-photo', group: reached, priority: photoPriority } : null}
        done={t('lab-sent-photo-to-where', { where })}
      >
        {t('lab-send-photo')}
      </OrderButton>
    </Steering>

    <MediaSteering {online} {group} {where} {carryOut} />

    <Steering
      name={t('lab-status-and-position')}
      text={t('lab-shown-in-lists-and-on-map')}
      {carryOut}
    >
      {#if statuses.length > 0}
        <Select label={t('common-status')} options={statuses} bind:value={status} />
        <OrderButton
          order={reached ? { action: 'send-status', group: reached, status } : null}
          done={t('lab-sent-its-status-to-where', { where })}
        >
          {t('lab-send-status')}
        </OrderButton>
      {/if}
      <OrderButton
        icon={MapPin}
        order={reached ? { action: 'send-position', group: reached } : null}
        done={t('lab-sent-its-position-to-where', { where })}
      >
        {t('lab-send-its-position')}
      </OrderButton>
    </Steering>

    <Steering name={t('lab-place')} text={t('lab-latitude-and-longitude')} {carryOut}>
      <OrderForm label={t('lab-where-it-goes')} bind:value={place}>
        <OrderButton
          type="submit"
          order={position && { action: 'move-to', ...position }}
          done={t('lab-moved')}
        >
          {t('lab-move-there')}
        </OrderButton>
      </OrderForm>
    </Steering>
  </Section>

  <Section title={t('lab-run-short-of-capacity')}
    ><CapacitySteering whom="unit" {carryOut} /></Section
  >

  <Section title={t('lab-cut-it-off')}>
    <Steering name={t('lab-unit-link')} text={t('lab-offline-it-stays-signed-out')} {carryOut}>
      <OrderButton
        icon={online ? WifiOff : Wifi}
        variant={online ? 'plain' : 'primary'}
        order={{ action: online ? 'go-offline' : 'come-online' }}
        done={online ? t('lab-went-offline') : t('lab-came-online')}
      >
        {online ? t('lab-go-offline') : t('lab-come-online')}
      </OrderButton>
      <OrderButton
        icon={Unplug}
        order={online ? { action: 'drop-link' } : null}
        done={t('lab-lost-its-link')}
      >
        {t('lab-lose-its-link')}
      </OrderButton>
    </Steering>
  </Section></ScrollingPage
>
