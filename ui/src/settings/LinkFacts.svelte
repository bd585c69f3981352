<!-- @component Where the desk's link goes, whether it is encrypted, and a way to check it. -->
<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import Button from '../controls/Button.svelte';
  import Tag from '../controls/Tag.svelte';
  import Warning from '../controls/Warning.svelte';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import Setting from './Setting.svelte';

  const desk = getDesk();
  const checking = new Action();
</script>

<div role="group" aria-label="Proxy">
  <Setting name={desk.live ? 'Proxy in use' : 'Proxy last tried'} text={desk.view.proxy}>
    {#if desk.view.encrypted}
      <Tag tone="good" icon={LockIcon}>Encrypted</Tag>
    {:else}
      <Tag tone="warn" icon={LockOpen}>Not encrypted</Tag>
    {/if}
    <Button busy={checking.busy} onclick={() => checking.run(() => desk.check())}>
      Check the connection
    </Button>
  </Setting>
  <Warning message={checking.problem?.message} />
</div>

<style>
  div {
    display: grid;
    gap: var(--space-2);
  }
</style>
