<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import MapPin from '@lucide/svelte/icons/map-pin';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import Siren from '@lucide/svelte/icons/siren';
  import Unplug from '@lucide/svelte/icons/unplug';
  import Wifi from '@lucide/svelte/icons/wifi';
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import type { Action, GroupId, LabUnit, Priority } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import Button from '../../controls/Button.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import ScrollingPage from '../../controls/ScrollingPage.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import Setting from '../../controls/Setting.svelte';
  import { priorityLooks } from '../../format/alarm';
  import { plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import CapacitySteering from './CapacitySteering.svelte';
  import DirectSteering from './DirectSteering.svelte';
  import MediaSteering from './MediaSteering.svelte';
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
  let information = $state(t('lab-tree-on-the-line'));
  let textPriority = $state<Priority>('normal');
  let photoPriority = $state<Priority>('normal');
  let status = $state(desk.view.statuses[0]?.id ?? 0);

  const where = $derived(group === null ? t('lab-this-desk') : nameOf(group));
  const alerting = $derived(group !== null && unit.alerts.includes(group));
  const adHocGroup = $derived(unit.alerts.find((id) => !unit.groups.includes(id)));
  const noGroup = $derived(!unit.online || group === null);

  function firstGroup(): GroupId | null {
    return (
      unit.groups.find((id) => unit.alerts.includes(id)) ??
      unit.groups.find(isHeard) ??
      unit.groups[0] ??
      null
    );
  }

  function advice(): string {
    if (!unit.online) return t('lab-this-unit-is-offline');
    if (group === null) return t('lab-only-text-or-session-can');
    return isHeard(group) ? t('lab-group-or-this-desk-alone') : t('lab-this-desk-is-not');
  }
</script>

<PanelHeader>
  <Avatar kind="user" {name} />
  <h2 class="truncate"><bdi>{name}</bdi></h2>
  <span class="address caption truncate">{plainLine(unit.id)}</span>
  <UnitTags {unit} />
</PanelHeader>

<ScrollingPage>
  <Section title={t('lab-make-it-send')}>
    <Setting name={t('lab-send-to')} text={advice()}>
      <Select label={t('lab-send-to')} options={destinations} bind:value={group} />
    </Setting>

    {#if unit.nearby}<DirectSteering {group} {where} {carryOut} />{/if}

    <Steering name={t('common-alert')} text={t('lab-as-if-its-emergency-button')} {carryOut}>
      {#snippet children(steer)}
        <Button
          icon={Siren}
          disabled={noGroup}
          onclick={() =>
            group &&
            steer({ action: 'raise-alert', group }, t('lab-raised-alert-on-where', { where }))}
        >
          {alerting ? t('lab-repeat-alert') : t('lab-raise-alert')}
        </Button>
        <Button
          disabled={noGroup}
          onclick={() =>
            group &&
            steer(
              { action: 'cancel-alert', group },
              t('lab-cancelled-its-alert-on-where', { where }),
            )}
        >
          {t('lab-cancel-its-alert')}
        </Button>
      {/snippet}
    </Steering>

    <Steering
      name={t('emergencies-ad-hoc-alert')}
      text={t('lab-on-no-group-to-dispatchers')}
      {carryOut}
    >
      {#snippet children(steer)}
        <form
          onsubmit={(event) => {
            event.preventDefault();
            const order = { information: information.trim() || null };
            steer({ action: 'raise-ad-hoc-alert', ...order }, t('lab-raised-ad-hoc-alert'));
          }}
        >
          <input
            class="input"
            dir="auto"
            aria-label={t('lab-what-it-is-about')}
            bind:value={information}
          />
          <Button type="submit" icon={Siren} disabled={!unit.online}>{t('lab-raise-ad-hoc')}</Button
          >
        </form>
        <Button
          disabled={!unit.online || !adHocGroup}
          onclick={() =>
            adHocGroup &&
            steer({ action: 'cancel-alert', group: adHocGroup }, t('lab-cancelled-ad-hoc-alert'))}
        >
          {t('lab-cancel-ad-hoc')}
        </Button>
      {/snippet}
    </Steering>

    <Steering name={t('common-text')} text={t('lab-short-data-message-sds')} {carryOut}>
      {#snippet children(steer)}
        <form
          onsubmit={(event) => {
            event.preventDefault();
            const order = { group, text, priority: textPriority };
            steer({ action: 'send-text', ...order }, t('lab-sent-text-to-where', { where }));
          }}
        >
          <input class="input" dir="auto" aria-label={t('lab-text-to-send')} bind:value={text} />
          <Select
            label={t('lab-priority-of-text')}
            options={priorities}
            bind:value={textPriority}
          />
          <Button type="submit" icon={SendHorizontal} disabled={!unit.online || !text.trim()}>
            {t('lab-send-text')}
          </Button>
        </form>
      {/snippet}
    </Steering>

    <Steering name={t('lab-photo')} text={t('lab-made-up-picture')} {carryOut}>
      {#snippet children(steer)}
        <Select
          label={t('lab-priority-of-photo')}
          options={priorities}
          bind:value={photoPriority}
        />
        <Button
          icon={Camera}
          disabled={noGroup}
          onclick={() =>
            group &&
            steer(
              { action: 'send-photo', group, priority: photoPriority },
              t('lab-sent-photo-to-where', { where }),
            )}
        >
          {t('lab-send-photo')}
        </Button>
      {/snippet}
    </Steering>

    <MediaSteering online={unit.online} {group} {where} {carryOut} />

    <Steering
      name={t('lab-status-and-position')}
      text={t('lab-shown-in-lists-and-on-map')}
      {carryOut}
    >
      {#snippet children(steer)}
        {#if statuses.length > 0}
          <Select label={t('common-status')} options={statuses} bind:value={status} />
          <Button
            disabled={noGroup}
            onclick={() =>
              group &&
              steer(
                { action: 'send-status', group, status },
                t('lab-sent-its-status-to-where', { where }),
              )}
          >
            {t('lab-send-status')}
          </Button>
        {/if}
        <Button
          icon={MapPin}
          disabled={noGroup}
          onclick={() =>
            group &&
            steer(
              { action: 'send-position', group },
              t('lab-sent-its-position-to-where', { where }),
            )}
        >
          {t('lab-send-its-position')}
        </Button>
      {/snippet}
    </Steering>
  </Section>

  <Section title={t('lab-run-short-of-capacity')}
    ><CapacitySteering whom="unit" {carryOut} /></Section
  >

  <Section title={t('lab-cut-it-off')}>
    <Steering name={t('lab-unit-link')} text={t('lab-offline-it-stays-signed-out')} {carryOut}>
      {#snippet children(steer)}
        <Button
          icon={unit.online ? WifiOff : Wifi}
          variant={unit.online ? 'plain' : 'primary'}
          onclick={() =>
            unit.online
              ? steer({ action: 'go-offline' }, t('lab-went-offline'))
              : steer({ action: 'come-online' }, t('lab-came-online'))}
        >
          {unit.online ? t('lab-go-offline') : t('lab-come-online')}
        </Button>
        <Button
          icon={Unplug}
          disabled={!unit.online}
          onclick={() => steer({ action: 'drop-link' }, t('lab-lost-its-link'))}
        >
          {t('lab-lose-its-link')}
        </Button>
      {/snippet}
    </Steering>
  </Section></ScrollingPage
>

<style>
  h2 {
    font-size: var(--text-lg);
  }

  .address {
    flex: 1;
  }

  form {
    display: flex;
    gap: var(--space-2);
  }

  input {
    width: 13rem;
    font-size: var(--text-md);
  }
</style>
