<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import HistoryIcon from '@lucide/svelte/icons/history';
  import KeyboardIcon from '@lucide/svelte/icons/keyboard';
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import SettingsIcon from '@lucide/svelte/icons/settings';
  import Button from '../controls/Button.svelte';
  import Count from '../controls/Count.svelte';
  import Logo from '../controls/Logo.svelte';
  import Tag from '../controls/Tag.svelte';
  import Time from '../controls/Time.svelte';
  import { now } from '../state/clock';
  import { getDesk } from '../state/desk.svelte';
  import type { Screen } from '../state/navigation.svelte';
  import LinkState from './LinkState.svelte';
  import OutboxMenu from './OutboxMenu.svelte';

  const desk = getDesk();
  const { navigation } = desk;

  const leadingTo = (screen: Screen) => ({
    'aria-current': navigation.screen === screen ? ('page' as const) : undefined,
    onclick: () => (navigation.screen = screen),
  });
</script>

<header>
  <div class="user" title={desk.view.user}>
    <Logo />
    <strong class="truncate"><bdi>{desk.view.name}</bdi></strong>
  </div>

  <nav aria-label="Screens">
    <Button variant="quiet" icon={MessagesSquare} {...leadingTo('dispatch')}>
      Dispatch <Count value={desk.roster.unread} />
    </Button>
    <Button variant="quiet" icon={HistoryIcon} {...leadingTo('history')}>History</Button>
  </nav>

  {#if desk.view.simulation}
    <Tag
      tone="active"
      icon={FlaskConical}
      title="The built-in lab. Nothing reaches a real network."
    >
      Simulation
    </Tag>
  {/if}
  <LinkState />
  <OutboxMenu />
  <span class="clock"><Time at={now()} seconds /></span>
  <div class="tools">
    <Button
      variant="quiet"
      icon={KeyboardIcon}
      label="Keyboard shortcuts"
      onclick={() => (navigation.dialog = 'shortcuts')}
    />
    <Button variant="quiet" icon={SettingsIcon} label="Settings" {...leadingTo('settings')} />
  </div>
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: var(--bar-height);
    padding-right: var(--space-2);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }

  .user {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    width: var(--list-width);
    min-width: 0;
    padding-left: var(--space-3);
  }

  nav,
  .tools {
    display: flex;
    gap: var(--space-1);
  }

  nav {
    margin-right: auto;
  }

  .clock {
    padding: 0 var(--space-4);
    border-inline: 1px solid var(--line);
    font-size: var(--text-lg);
    font-weight: var(--weight-strong);
  }
</style>
