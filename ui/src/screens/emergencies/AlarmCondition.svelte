<!-- @component Shows nothing for an alarm that simply stands. -->
<script lang="ts">
  import ShieldQuestionMark from '@lucide/svelte/icons/shield-question-mark';
  import type { Alarm } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { alarmCondition } from '../../format/alarm';
  import { offNetworkLook } from '../../format/off-network';
  import { recoveredLook } from '../../format/recovered';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { alarm }: { alarm: Alarm } = $props();

  const desk = getDesk();
  const look = $derived(alarmCondition(alarm, desk.directory, desk.hears(alarm)));
</script>

{#if alarm.unverified}
  <Tag tone="warn" icon={ShieldQuestionMark}>{t('protection-unverified')}</Tag>
{/if}
{#if alarm.off_network && !alarm.own}
  {@const { tone, icon } = offNetworkLook()}
  <Tag {tone} {icon} title={t('off-network-sender-is-not-authenticated')}
    >{t('off-network-not-authenticated')}</Tag
  >
{/if}
{#if alarm.recovered}
  <Tag icon={recoveredLook().icon} title={t('items-recovered-meaning')}>{recoveredLook().word}</Tag>
{/if}
{#if look}
  <Tag tone={look.tone} icon={look.icon}><span class="truncate">{look.word}</span></Tag>
{/if}

<style>
  span {
    max-width: 16rem;
  }
</style>
