<!-- @component Fetches one message of a trace. The last one stays in view until the next has come. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import Loading from '../../controls/Loading.svelte';
  import { Query } from '../../state/queries/query.svelte';
  import Inspector from './inspector/Inspector.svelte';

  interface Props {
    number: number;
    /** Of the suite's case, if the trace is not the desk's own. */
    place: number | undefined;
    onclose: () => void;
  }

  let { number, place, onclose }: Props = $props();
  const message = new Query(() => ask({ command: 'trace-message', number, case: place }));

  $effect(() => {
    void number;
    void message.refresh();
  });
</script>

{#if message.value && !message.problem}
  {#key message.value}<Inspector message={message.value} {onclose} />{/key}
{:else}
  <Loading what="message" problem={message.problem} onretry={message.refresh} />
{/if}
