<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';
  import type { Session } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import ProfileEditor from '../profile/ProfileEditor.svelte';
  import { getDesk } from '../state/desk.svelte';
  import Setting from './Setting.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { current }: { current: Session } = $props();
  const desk = getDesk();

  let editing = $state(false);
  let leaving = $state(false);

  const simulation = $derived(desk.view.simulation);
  const leave = $derived(simulation ? 'Leave the simulation' : 'Sign out');
</script>

<Setting
  name={simulation ? 'The built-in lab, a simulation' : 'Signed in'}
  text="{desk.view.name} · {desk.view.user}"
>
  {#if current.fixed}
    <p class="caption">The profile was given at start, so it cannot be changed here.</p>
  {:else}
    <Button aria-expanded={editing} onclick={() => (editing = !editing)}>
      {simulation ? 'Connect to a network' : 'Edit the connection'}
    </Button>
    <Button icon={LogOut} onclick={() => (leaving = true)}>{leave}</Button>
  {/if}
</Setting>

{#if editing}
  <ProfileEditor
    saved={current.saved_profile}
    submitLabel="Save and connect"
    onconnected={() => (editing = false)}
  />
{/if}
{#if leaving}<SignOutDialog verb={leave} onclose={() => (leaving = false)} />{/if}
