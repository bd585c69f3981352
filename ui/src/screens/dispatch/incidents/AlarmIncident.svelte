<!-- @component The button that opens an incident from an alarm, or goes to the one that was. -->
<script lang="ts">
  import type { Alarm } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { alarm }: { alarm: Alarm } = $props();
  const { incidents, navigation } = getDesk();

  const id = $derived(incidents.all.find((it) => it.alarm === alarm.id && !it.closed_at)?.id);
</script>

{#if id}
  <Button small onclick={() => navigation.write({ kind: 'incident', id })}
    >{t('incidents-go-to')}</Button
  >
{:else}
  <Button small onclick={() => (navigation.dialog = { incidentFrom: alarm })}
    >{t('incidents-open-from-alarm')}</Button
  >
{/if}
