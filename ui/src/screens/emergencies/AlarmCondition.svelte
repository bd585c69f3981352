<!-- @component Shows nothing for an alarm that simply stands. -->
<script lang="ts">
  import ShieldQuestionMark from '@lucide/svelte/icons/shield-question-mark';
  import type { Alarm } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { alarmCondition } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { alarm }: { alarm: Alarm } = $props();

  const desk = getDesk();
  const look = $derived(alarmCondition(alarm, desk.directory, desk.live));
</script>

{#if alarm.unverified}
  <Tag tone="warn" icon={ShieldQuestionMark}>{t('protection-unverified')}</Tag>
{/if}
{#if look}
  <Tag tone={look.tone} icon={look.icon}><span class="truncate">{look.word}</span></Tag>
{/if}

<style>
  span {
    max-width: 16rem;
  }
</style>
