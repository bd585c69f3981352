<script lang="ts">
  import Siren from '@lucide/svelte/icons/siren';
  import Wifi from '@lucide/svelte/icons/wifi';
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import type { LabUnit } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { offNetworkLook } from '../../format/off-network';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { unit }: { unit: LabUnit } = $props();
  const desk = getDesk();
</script>

{#each unit.alerts as id (id)}
  <Tag tone="emergency" icon={Siren}>
    {t('common-alert-on-group', { group: desk.directory.groupName(id) })}
  </Tag>
{/each}
{#if unit.nearby}
  <Tag
    tone={offNetworkLook().tone}
    icon={offNetworkLook().icon}
    title={t('lab-it-can-be-reached-off')}>{t('common-nearby')}</Tag
  >
{/if}
{#if unit.online}
  <Tag tone="good" icon={Wifi}>{t('lab-online')}</Tag>
{:else}
  <Tag icon={WifiOff}>{t('lab-offline')}</Tag>
{/if}
