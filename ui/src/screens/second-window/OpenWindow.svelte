<!-- @component Opens a screen in a window of its own. Shows nothing in such a window. -->
<script lang="ts">
  import AppWindow from '@lucide/svelte/icons/picture-in-picture-2';
  import { transport } from '../../bridge';
  import type { Side } from '../../bridge/transport';
  import Button from '../../controls/Button.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { side } from './side';

  let { shows }: { shows: Side } = $props();

  const open = () => transport.openWindow(shows).catch(session.showFailure);
</script>

{#if side === null}
  <Button
    variant="quiet"
    icon={AppWindow}
    label={t('shell-open-in-second-window')}
    onclick={open}
  />
{/if}
