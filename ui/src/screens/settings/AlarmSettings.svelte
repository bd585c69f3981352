<script lang="ts">
  import Volume2 from '@lucide/svelte/icons/volume-2';
  import { transport } from '../../bridge';
  import type { Settings, Sound } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';

  const sounds: { sound: Sound; label: string }[] = $derived([
    { sound: 'emergency', label: t('common-emergency') },
    { sound: 'imminent-peril', label: t('common-imminent-peril') },
    { sound: 'lost-link', label: t('settings-lost-link') },
  ]);

  interface Props {
    settings: Settings;
    onchange: (changes: Partial<Settings>) => void;
  }

  let { settings, onchange }: Props = $props();

  const { testSound } = transport;
  const playing = new Action();
</script>

<Setting name={t('settings-test-sounds')} text={t('settings-each-repeats-until-its-alarm')}>
  {#each sounds as { sound, label } (sound)}
    <Button icon={Volume2} onclick={() => playing.busy || playing.run(() => testSound(sound))}>
      {label}
    </Button>
  {/each}
</Setting>
{#if playing.problem}<div><Warning problem={playing.problem} /></div>{/if}
<Setting name={t('settings-alert-with-emergency')} text={t('settings-emergency-text-or-file')}>
  <Checkbox
    label={t('settings-raise-alert-too')}
    bind:checked={
      () => settings.alert_with_emergency,
      (alert_with_emergency) => onchange({ alert_with_emergency })
    }
  />
</Setting>
<Setting name={t('settings-text-on-acknowledging')} text={t('settings-tells-unit-that-its-alert')}>
  <input
    class="input"
    dir="auto"
    aria-label={t('settings-text-on-acknowledging')}
    placeholder={t('settings-nothing-is-sent')}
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
