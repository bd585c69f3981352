<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import Time from '../controls/Time.svelte';
  import type { Outage } from '../state/session.svelte';
  import { describeProblem } from '../words/problems';
  import Sentence from '../words/Sentence.svelte';
  import Banner from './Banner.svelte';

  let { outage }: { outage: Outage } = $props();
</script>

<Banner icon={Unplug} urgent>
  <strong
    ><Sentence key="shell-this-screen-has-not-been"
      >{#snippet time()}<Time at={outage.since} seconds />{/snippet}</Sentence
    ></strong
  >
  <p>{describeProblem(outage.problem)}</p>
</Banner>
