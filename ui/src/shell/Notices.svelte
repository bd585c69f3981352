<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import VolumeOff from '@lucide/svelte/icons/volume-off';
  import XIcon from '@lucide/svelte/icons/x';
  import type { Problem } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { session } from '../state/session.svelte';
  import Banner from './Banner.svelte';

  let { notices }: { notices: Problem[] } = $props();
</script>

{#each notices as notice (notice.code + notice.message)}
  <Banner icon={notice.code === 'no-sound' ? VolumeOff : TriangleAlert}>{notice.message}</Banner>
{/each}

{#if session.error}
  <Banner icon={TriangleAlert}>
    {session.error.message}
    {#snippet action()}
      <Button
        small
        variant="quiet"
        icon={XIcon}
        label="Dismiss"
        onclick={() => (session.error = null)}
      />
    {/snippet}
  </Banner>
{/if}
