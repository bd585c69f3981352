<!-- @component The assistant at a running desk. It is a screen, so the alarms stay in view above it. -->
<script lang="ts">
  import type { Session } from '../bridge/protocol';
  import { getDesk } from '../state/desk.svelte';
  import Assistant from './Assistant.svelte';

  let { current }: { current: Session } = $props();
  const { navigation, tracing } = getDesk();

  function showTrace() {
    tracing.show({});
    navigation.screen = 'trace';
  }
</script>

<div class="screen">
  <div class="page">
    <Assistant
      {current}
      ondone={() => (navigation.screen = 'dispatch')}
      ontrace={showTrace}
      onback={() => (navigation.screen = 'settings')}
    />
  </div>
</div>

<style>
  .screen {
    position: relative;
    flex: 1;
    overflow: auto;
    background: var(--canvas);
  }

  .page {
    display: grid;
    gap: var(--space-4);
    max-width: var(--page-width);
    margin: auto;
    padding: var(--space-4) var(--space-6);
  }
</style>
