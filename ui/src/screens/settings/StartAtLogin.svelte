<script lang="ts">
  import { onMount } from 'svelte';
  import type { LoginEntry } from '../../bridge/transport';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { singleFlight } from '../../state/queries/single-flight';
  import { t } from '../../words/catalogue.svelte';

  let { entry }: { entry: LoginEntry } = $props();
  const changing = new Action();
  let isOn = $state(false);

  const read = async () => (isOn = await entry.isOn());
  onMount(() => void changing.run(read));

  const save = singleFlight(async () => {
    await changing.run(() => entry.set(isOn));
    if (changing.problem) await read();
  });

  function change(on: boolean) {
    isOn = on;
    void save();
  }
</script>

<Setting name={t('settings-start-at-login')} text={t('settings-closed-console-hears-nothing')}>
  <Checkbox label={t('settings-open-when-i-log-in')} bind:checked={() => isOn, change} />
</Setting>
{#if changing.problem}<div><Warning problem={changing.problem} /></div>{/if}
