<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';
  import type { Session } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import ProfileEditor from '../profile/ProfileEditor.svelte';
  import { getDesk } from '../state/desk.svelte';
  import LinkFacts from './LinkFacts.svelte';
  import Setting from './Setting.svelte';
  import SignOutDialog from './SignOutDialog.svelte';

  let { current }: { current: Session } = $props();
  const desk = getDesk();

  let editing = $state(false);
  let leaving = $state(false);

  const builtIn = $derived(desk.onBuiltInLab);
  const leave = $derived(builtIn ? 'Leave the simulation' : 'Sign out');
</script>

<Setting
  name={builtIn ? 'The built-in lab, a simulation' : 'Signed in'}
  text="{desk.view.name} · {desk.view.user}"
>
  {#if current.fixed}
    <p class="caption">The profile was given at start, so it cannot be changed here.</p>
  {:else}
    {#if !builtIn && current.saved_profile}
      <Button aria-expanded={editing} onclick={() => (editing = !editing)}
        >Edit the connection</Button
      >
    {/if}
    <Button icon={LogOut} onclick={() => (leaving = true)}>{leave}</Button>
  {/if}
</Setting>

{#if desk.view.off_network}
  {@const { address } = desk.view.off_network}
  <Setting
    name="Off-network"
    text="{address
      ? `Listening on ${address}`
      : 'Not listening'}. No server is in use, and nothing is encrypted."
  />
{:else if desk.live && desk.view.hears_broadcast}
  <Setting
    name="Broadcast"
    text="This desk hears the network’s broadcast, so a group’s files may arrive that way."
  />
{/if}

{#if editing}
  <ProfileEditor
    saved={current.saved_profile}
    name={current.profiles.find((profile) => profile.current)?.name}
    submitLabel="Save and connect"
    onconnected={() => (editing = false)}
  />
{/if}
{#if !builtIn}
  {#if !desk.offNetwork}<LinkFacts />{/if}
  <Setting
    name="Log off"
    text="Signs out, and also makes this computer forget your sign-in and passwords."
  >
    <Button onclick={() => (desk.navigation.dialog = 'log-off')}>Log off</Button>
  </Setting>
{/if}

{#if leaving}
  <SignOutDialog verb={leave} command={{ command: 'sign-out' }} onclose={() => (leaving = false)} />
{/if}
