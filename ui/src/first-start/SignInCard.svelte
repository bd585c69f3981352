<!-- @component For a profile that knows its network, but not yet who is at the desk. -->
<script lang="ts">
  import LogIn from '@lucide/svelte/icons/log-in';
  import Button from '../controls/Button.svelte';
  import { claimFocus } from '../controls/claim-focus';
  import Warning from '../controls/Warning.svelte';
  import { Action } from '../state/action.svelte';
  import { assistant } from '../state/assistant.svelte';
  import Choice from './Choice.svelte';

  let { network }: { network: string } = $props();
  const signingIn = new Action();
</script>

<Choice
  icon={LogIn}
  title="Sign in to {network}"
  text="You sign in with your browser, on the network’s own page. Until then, no message or alert reaches this desk."
>
  <Warning message={signingIn.problem?.message} />
  <Button
    variant="primary"
    busy={signingIn.busy}
    onclick={() => signingIn.run(() => assistant.check('sign-in'))}
    {@attach claimFocus}
  >
    Sign in
  </Button>
</Choice>
