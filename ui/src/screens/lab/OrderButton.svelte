<!-- @component Gives an order to the `Steering` around it. It is disabled while there is none. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { Action } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { getSteer } from './Steering.svelte';

  interface Props extends ComponentProps<typeof Button> {
    order: Action | null;
    /** What to say once the order is carried out. */
    done: string;
  }

  let { order, done, ...rest }: Props = $props();

  const steer = getSteer();
</script>

<Button disabled={!order} onclick={() => order && steer(order, done)} {...rest} />
