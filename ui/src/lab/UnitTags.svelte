<script lang="ts">
  import Siren from '@lucide/svelte/icons/siren';
  import Wifi from '@lucide/svelte/icons/wifi';
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import type { LabUnit } from '../bridge/protocol';
  import Tag from '../controls/Tag.svelte';
  import { OFF_NETWORK } from '../format/off-network';
  import { getDesk } from '../state/desk.svelte';

  let { unit }: { unit: LabUnit } = $props();
  const desk = getDesk();
</script>

{#each unit.alerts as id (id)}
  <Tag tone="emergency" icon={Siren}>
    Alert on {desk.directory.groupName(id)}
  </Tag>
{/each}
{#if unit.nearby}
  <Tag tone={OFF_NETWORK.tone} icon={OFF_NETWORK.icon} title="It can be reached off-network too"
    >Nearby</Tag
  >
{/if}
{#if unit.online}
  <Tag tone="good" icon={Wifi}>Online</Tag>
{:else}
  <Tag icon={WifiOff}>Offline</Tag>
{/if}
