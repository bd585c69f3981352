<script lang="ts">
  import Volume2 from '@lucide/svelte/icons/volume-2';
  import { transport } from '../bridge';
  import type { Settings } from '../bridge/protocol';
  import type { Sound } from '../bridge/transport';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Warning from '../controls/Warning.svelte';
  import { Action } from '../state/action.svelte';
  import Setting from './Setting.svelte';

  const SOUNDS: { sound: Sound; label: string }[] = [
    { sound: 'emergency', label: 'Emergency' },
    { sound: 'imminent-peril', label: 'Imminent peril' },
    { sound: 'lost-link', label: 'Lost link' },
  ];

  interface Props {
    settings: Settings;
    onchange: (changes: Partial<Settings>) => void;
  }

  let { settings, onchange }: Props = $props();

  const { testSound } = transport;
  const playing = new Action();
</script>

{#if testSound}
  <Setting name="Test the sounds" text="Each repeats until its alarm is acknowledged.">
    {#each SOUNDS as { sound, label } (sound)}
      <Button icon={Volume2} onclick={() => playing.busy || playing.run(() => testSound(sound))}>
        {label}
      </Button>
    {/each}
  </Setting>
  {#if playing.problem}<div><Warning message={playing.problem.message} /></div>{/if}
{:else}
  <Setting name="Sounds" text="Only the desktop window sounds alarms. A browser is silent." />
{/if}
<Setting
  name="Alert with an emergency"
  text="An emergency text or file to a group also raises your alert there."
>
  <Checkbox
    label="Raise an alert too"
    bind:checked={
      () => settings.alert_with_emergency,
      (alert_with_emergency) => onchange({ alert_with_emergency })
    }
  />
</Setting>
<Setting
  name="Text on acknowledging"
  text="Tells a unit that its alert was seen. Leave it empty to send nothing."
>
  <input
    class="input"
    dir="auto"
    aria-label="Text on acknowledging"
    placeholder="Nothing is sent"
    value={settings.acknowledge_text ?? ''}
    onchange={({ currentTarget }) =>
      onchange({ acknowledge_text: currentTarget.value.trim() || null })}
  />
</Setting>

<style>
  input {
    width: 18rem;
  }
</style>
