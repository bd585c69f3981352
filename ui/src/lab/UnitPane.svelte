<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import MapPin from '@lucide/svelte/icons/map-pin';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import Siren from '@lucide/svelte/icons/siren';
  import Unplug from '@lucide/svelte/icons/unplug';
  import Wifi from '@lucide/svelte/icons/wifi';
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import type { Action, GroupId, LabUnit, Priority } from '../bridge/protocol';
  import Avatar from '../controls/Avatar.svelte';
  import Button from '../controls/Button.svelte';
  import PanelHeader from '../controls/PanelHeader.svelte';
  import Select from '../controls/Select.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { plainLine } from '../format/text';
  import Section from '../settings/Section.svelte';
  import Setting from '../settings/Setting.svelte';
  import { getDesk } from '../state/desk.svelte';
  import CapacitySteering from './CapacitySteering.svelte';
  import DirectSteering from './DirectSteering.svelte';
  import MediaSteering from './MediaSteering.svelte';
  import Steering from './Steering.svelte';
  import UnitTags from './UnitTags.svelte';

  const PRIORITIES = Object.entries(PRIORITY_LOOKS).map(([value, { word }]) => ({
    value: value as Priority,
    label: word,
  }));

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
    { value: null, label: 'This desk alone' },
  ]);
  const statuses = $derived(
    desk.view.statuses.map(({ id, text }) => ({ value: id, label: plainLine(text) })),
  );

  let group = $state(firstGroup());
  let text = $state('Need assistance here');
  let textPriority = $state<Priority>('normal');
  let photoPriority = $state<Priority>('normal');
  let status = $state(desk.view.statuses[0]?.id ?? 0);

  const where = $derived(group === null ? 'this desk' : nameOf(group));
  const alerting = $derived(group !== null && unit.alerts.includes(group));
  const noGroup = $derived(!unit.online || group === null);

  function firstGroup(): GroupId | null {
    return unit.alerts[0] ?? unit.groups.find(isHeard) ?? unit.groups[0] ?? null;
  }

  function advice(): string {
    if (!unit.online) return 'This unit is offline. Bring it online to make it send.';
    if (group === null) return 'Only a text or a session can go to the desk alone.';
    return isHeard(group) ? 'A group, or this desk alone.' : 'This desk is not in that group.';
  }
</script>

<PanelHeader>
  <Avatar kind="user" {name} />
  <h2 class="truncate"><bdi>{name}</bdi></h2>
  <span class="address caption truncate">{plainLine(unit.id)}</span>
  <UnitTags {unit} />
</PanelHeader>

<div class="scroller">
  <div class="page">
    <Section title="Make it send">
      <Setting name="Send to" text={advice()}>
        <Select label="Send to" options={destinations} bind:value={group} />
      </Setting>

      {#if unit.nearby}<DirectSteering {group} {where} {carryOut} />{/if}

      <Steering name="Alert" text="As if its emergency button were pressed." {carryOut}>
        {#snippet children(steer)}
          <Button
            icon={Siren}
            disabled={noGroup}
            onclick={() =>
              group && steer({ action: 'raise-alert', group }, `Raised an alert on ${where}`)}
          >
            {alerting ? 'Repeat the alert' : 'Raise an alert'}
          </Button>
          <Button
            disabled={noGroup}
            onclick={() =>
              group && steer({ action: 'cancel-alert', group }, `Cancelled its alert on ${where}`)}
          >
            Cancel its alert
          </Button>
        {/snippet}
      </Steering>

      <Steering name="Text" text="A short data message (SDS)." {carryOut}>
        {#snippet children(steer)}
          <form
            onsubmit={(event) => {
              event.preventDefault();
              const order = { group, text, priority: textPriority };
              steer({ action: 'send-text', ...order }, `Sent a text to ${where}`);
            }}
          >
            <input class="input" dir="auto" aria-label="Text to send" bind:value={text} />
            <Select label="Priority of the text" options={PRIORITIES} bind:value={textPriority} />
            <Button type="submit" icon={SendHorizontal} disabled={!unit.online || !text.trim()}>
              Send the text
            </Button>
          </form>
        {/snippet}
      </Steering>

      <Steering name="Photo" text="A made-up picture, by file distribution (FD)." {carryOut}>
        {#snippet children(steer)}
          <Select label="Priority of the photo" options={PRIORITIES} bind:value={photoPriority} />
          <Button
            icon={Camera}
            disabled={noGroup}
            onclick={() =>
              group &&
              steer(
                { action: 'send-photo', group, priority: photoPriority },
                `Sent a photo to ${where}`,
              )}
          >
            Send a photo
          </Button>
        {/snippet}
      </Steering>

      <MediaSteering online={unit.online} {group} {where} {carryOut} />

      <Steering name="Status and position" text="Shown in the lists and on the map." {carryOut}>
        {#snippet children(steer)}
          {#if statuses.length > 0}
            <Select label="Status" options={statuses} bind:value={status} />
            <Button
              disabled={noGroup}
              onclick={() =>
                group &&
                steer({ action: 'send-status', group, status }, `Sent its status to ${where}`)}
            >
              Send the status
            </Button>
          {/if}
          <Button
            icon={MapPin}
            disabled={noGroup}
            onclick={() =>
              group && steer({ action: 'send-position', group }, `Sent its position to ${where}`)}
          >
            Send its position
          </Button>
        {/snippet}
      </Steering>
    </Section>

    <Section title="Run short of capacity"><CapacitySteering whom="the unit" {carryOut} /></Section>

    <Section title="Cut it off">
      <Steering
        name="The unit’s link"
        text="Offline, it stays signed out. A lost link comes back by itself."
        {carryOut}
      >
        {#snippet children(steer)}
          <Button
            icon={unit.online ? WifiOff : Wifi}
            variant={unit.online ? 'plain' : 'primary'}
            onclick={() =>
              unit.online
                ? steer({ action: 'go-offline' }, 'Went offline')
                : steer({ action: 'come-online' }, 'Came online')}
          >
            {unit.online ? 'Go offline' : 'Come online'}
          </Button>
          <Button
            icon={Unplug}
            disabled={!unit.online}
            onclick={() => steer({ action: 'drop-link' }, 'Lost its link')}
          >
            Lose its link
          </Button>
        {/snippet}
      </Steering>
    </Section>
  </div>
</div>

<style>
  h2 {
    font-size: var(--text-lg);
  }

  .address {
    flex: 1;
  }

  .scroller {
    flex: 1;
    overflow: auto;
    background: var(--canvas);
  }

  .page {
    display: grid;
    gap: var(--space-4);
    max-width: 56rem;
    margin: auto;
    padding: var(--space-4) var(--space-6);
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
