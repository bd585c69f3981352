<!-- @component Fetches one message of a trace. The last one stays in view until the next has come. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import { toProblem } from '../../bridge/problem';
  import type { Decoded, Problem } from '../../bridge/protocol';
  import Loading from '../../controls/Loading.svelte';
  import { singleFlight } from '../../state/queries/single-flight';
  import Inspector from './inspector/Inspector.svelte';

  interface Props {
    number: number;
    /** Of the suite's case, if the trace is not the desk's own. */
    place: number | undefined;
    onclose: () => void;
  }

  let { number, place, onclose }: Props = $props();
  let message = $state.raw<Decoded | null>(null);
  let problem = $state.raw<Problem | null>(null);

  const load = singleFlight(async () => {
    try {
      message = await ask({ command: 'trace-message', number, case: place });
      problem = null;
    } catch (error) {
      message = null;
      problem = toProblem(error);
    }
  });

  $effect(() => {
    void number;
    void load();
  });
</script>

{#if message}
  {#key message}<Inspector {message} {onclose} />{/key}
{:else}
  <Loading what="message" {problem} onretry={load} />
{/if}
