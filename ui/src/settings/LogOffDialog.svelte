<script lang="ts">
  import { getDesk } from '../state/desk.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const desk = getDesk();
</script>

<SignOutDialog verb="Log off" command={{ command: 'log-off' }} {onclose}>
  <p>
    {#if desk.view.signs_in}
      This computer forgets your sign-in and any SIP password, so the next person must sign in.
    {:else}
      This computer forgets the access token and any SIP password that it saved for this profile.
    {/if}
  </p>
</SignOutDialog>
