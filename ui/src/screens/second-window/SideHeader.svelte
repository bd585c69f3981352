<script lang="ts">
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import Button from '../../controls/Button.svelte';
  import Logo from '../../controls/Logo.svelte';
  import Clock from '../../shell/Clock.svelte';
  import LinkState from '../../shell/LinkState.svelte';
  import NoticeFlag from '../../shell/NoticeFlag.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { showMainWindow } from './handover';

  const desk = getDesk();
</script>

<header class="title-bar">
  <Logo />
  <strong class="truncate fill" title={session.forTesters(desk.view.user)}
    ><bdi>{desk.view.name}</bdi></strong
  >
  <LinkState />
  <NoticeFlag />
  <Clock />
  <Button variant="quiet" icon={MessagesSquare} onclick={showMainWindow}
    >{t('shell-main-window')}</Button
  >
</header>

<style>
  header {
    padding-left: var(--space-3);
    background: var(--panel);
  }

  strong {
    padding-left: var(--space-1);
  }
</style>
