<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import HistoryIcon from '@lucide/svelte/icons/history';
  import KeyboardIcon from '@lucide/svelte/icons/keyboard';
  import MapPinned from '@lucide/svelte/icons/map-pinned';
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import SettingsIcon from '@lucide/svelte/icons/settings';
  import Siren from '@lucide/svelte/icons/siren';
  import Button from '../controls/Button.svelte';
  import Count from '../controls/Count.svelte';
  import Logo from '../controls/Logo.svelte';
  import { alarmLook } from '../format/alarm';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import type { Screen } from '../state/navigation.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import Clock from './Clock.svelte';
  import LinkState from './LinkState.svelte';
  import NoticeFlag from './NoticeFlag.svelte';
  import OutboxMenu from './OutboxMenu.svelte';
  import UserMenu from './UserMenu.svelte';

  const desk = getDesk();
  const { navigation } = desk;

  const tones = $derived(emergencies.alarms.map((alarm) => alarmLook(alarm).tone));
  const worst = $derived((['emergency', 'warn'] as const).find((tone) => tones.includes(tone)));

  const leadingTo = (screen: Screen) => ({
    'aria-current': navigation.screen === screen ? ('page' as const) : undefined,
    onclick: () => (navigation.screen = screen),
  });
</script>

<header class="title-bar">
  <div class="user">
    <Logo />
    <UserMenu />
  </div>

  <nav aria-label={t('shell-screens')}>
    <Button variant="quiet" icon={MessagesSquare} {...leadingTo('dispatch')}>
      {t('common-dispatch')}
      <Count value={desk.roster.unread} />
    </Button>
    <Button variant="quiet" icon={MapPinned} {...leadingTo('units')}>{t('common-units')}</Button>
    <Button variant="quiet" icon={Siren} {...leadingTo('emergencies')}>
      {t('common-emergencies')}
      <Count value={tones.length} noun={t('shell-open')} tone={worst ?? 'neutral'} />
    </Button>
    <Button variant="quiet" icon={HistoryIcon} {...leadingTo('history')}
      >{t('common-history')}</Button
    >
    {#if session.testerTools}
      <Button variant="quiet" icon={ArrowRightLeft} {...leadingTo('trace')}
        >{t('common-trace')}</Button
      >
    {/if}
    {#if desk.hasLabScreen}
      <Button variant="quiet" icon={FlaskConical} {...leadingTo('lab')}>{t('common-lab')}</Button>
    {/if}
  </nav>

  <LinkState />
  <div class="outbox"><OutboxMenu /></div>
  <NoticeFlag />
  <Clock />
  <div class="tools">
    <Button
      variant="quiet"
      icon={KeyboardIcon}
      label={t('shell-keyboard-shortcuts')}
      onclick={() => (navigation.dialog = 'shortcuts')}
    />
    <Button
      variant="quiet"
      icon={SettingsIcon}
      label={t('common-settings')}
      {...leadingTo('settings')}
    />
  </div>
</header>

<style>
  header {
    /* Its popovers open below the strip, which nothing may cover. */
    --popover-drop: calc(var(--strip-height) + var(--space-2));
    padding-left: 0;
    background: var(--panel);
  }

  .user {
    display: flex;
    align-items: center;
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

  .outbox {
    flex: none;
  }

  @media (max-width: 1400px) {
    nav :global(.lucide) {
      display: none;
    }

    nav {
      --space-3: var(--space-2);
    }
  }

  @media (max-width: 1100px) {
    header {
      gap: var(--space-1);
    }

    nav,
    .tools {
      gap: 0;
    }

    .outbox {
      --space-3: var(--space-1);
    }
  }

  @media (max-width: 960px) {
    nav {
      --space-3: var(--space-1);
    }

    /* The list of shortcuts still opens with its key. */
    .tools > :global(:first-child) {
      display: none;
    }
  }
</style>
