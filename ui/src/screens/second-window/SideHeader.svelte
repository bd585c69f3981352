<script lang="ts">
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import Button from '../../controls/Button.svelte';
  import Logo from '../../controls/Logo.svelte';
  import Clock from '../../shell/Clock.svelte';
  import LinkState from '../../shell/LinkState.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { showMainWindow } from './handover';

  const desk = getDesk();
</script>

<header>
  <Logo />
  <strong class="truncate" title={desk.view.user}><bdi>{desk.view.name}</bdi></strong>
  <LinkState />
  <Clock />
  <Button variant="quiet" icon={MessagesSquare} onclick={showMainWindow}
    >{t('shell-main-window')}</Button
  >
</header>

<style>
  header {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    height: var(--bar-height);
    border-bottom: 1px solid var(--line);
    padding: 0 var(--space-2) 0 var(--space-3);
    background: var(--panel);
  }

  strong {
    flex: 1;
    padding-left: var(--space-1);
  }
</style>
