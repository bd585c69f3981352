<!-- @component Makes the server short of capacity for one user, who may be this desk's. -->
<script lang="ts">
  import type { Action, Congestion } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import Steering from './Steering.svelte';

  const ANSWERS: { value: Congestion; label: string }[] = [
    { value: 'reject', label: 'Reject' },
    { value: 'queue', label: 'Queue' },
    { value: 'withhold', label: 'Withhold' },
  ];

  interface Props {
    whom: 'the unit' | 'this desk';
    carryOut: (order: Action) => Promise<void>;
  }

  let { whom, carryOut }: Props = $props();
  let answer = $state<Congestion>('reject');
</script>

<Steering name="Congestion for {whom}" text="How the server answers what it sends." {carryOut}>
  {#snippet children(steer)}
    <Select label="Answer to {whom}" options={ANSWERS} bind:value={answer} />
    <div>
      <Button onclick={() => steer({ action: 'congest', answer }, 'Congested')}>Congest</Button>
      <Button onclick={() => steer({ action: 'congest', answer: null }, 'Cleared')}>Clear</Button>
    </div>
  {/snippet}
</Steering>

<Steering
  name="Release for {whom}"
  text="The server ends its running file transmissions."
  {carryOut}
>
  {#snippet children(steer)}
    <Button onclick={() => steer({ action: 'release', warn: true }, 'Warned')}>Warn first</Button>
    <Button onclick={() => steer({ action: 'release', warn: false }, 'Released')}
      >Release now</Button
    >
  {/snippet}
</Steering>

<style>
  div {
    display: flex;
    gap: var(--space-2);
  }
</style>
