<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import Time from '../controls/Time.svelte';
  import type { Outage } from '../state/session.svelte';
  import Banner from './Banner.svelte';

  let { outage }: { outage: Outage } = $props();
</script>

<Banner icon={Unplug} urgent>
  <strong>This screen has not been updated since <Time at={outage.since} seconds />.</strong>
  <p>{outage.problem.message}</p>
</Banner>
