<!-- @component The assistant at a running desk. It is a screen, so the alarms stay in view above it. -->
<script lang="ts">
  import type { Session } from '../../bridge/protocol';
  import ScrollingPage from '../../controls/ScrollingPage.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import Assistant from './Assistant.svelte';

  let { current }: { current: Session } = $props();
  const { navigation, tracing } = getDesk();

  function showTrace() {
    tracing.show({});
    navigation.screen = 'trace';
  }
</script>

<ScrollingPage>
  <Assistant
    {current}
    ondone={() => (navigation.screen = 'dispatch')}
    ontrace={showTrace}
    onback={() => (navigation.screen = 'settings')}
  />
</ScrollingPage>
