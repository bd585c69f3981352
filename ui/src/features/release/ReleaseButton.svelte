<!-- @component Recalls one's own file, or ends another's. The dialog is the workspace's, as a row may scroll away. -->
<script lang="ts">
  import CircleStop from '@lucide/svelte/icons/circle-stop';
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import { getDesk } from '../../state/desk.svelte';
  import { canRelease } from '../../state/releases.svelte';
  import { t } from '../../words/catalogue.svelte';

  /** The parent shows why it is `denied`, where it has room. */
  let { item, denied }: { item: Item; denied: boolean } = $props();
  const desk = getDesk();
</script>

{#if canRelease(item, desk.view.extensions)}
  <Button
    small
    disabled={denied}
    icon={item.outgoing ? Undo : CircleStop}
    onclick={keepingPlace(() => (desk.navigation.dialog = { release: item }))}
  >
    {item.outgoing ? t('release-recall') : t('release-end-transmission')}
  </Button>
{/if}
