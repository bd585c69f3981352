<!-- @component The middle of the screen, on which files can be dropped. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { partyKey, type Place } from '../../state/party';
  import { t } from '../../words/catalogue.svelte';
  import DropHint from './DropHint.svelte';

  interface Props {
    place: Place;
    name: string;
    dropping: boolean;
    /** Why no file may go there. */
    denial?: string;
    children: Snippet;
  }

  let { place, name, dropping, denial, children }: Props = $props();
</script>

<section
  class="flex-column fill"
  aria-label={t('dispatch-conversation')}
  data-drop-party={partyKey(place)}
>
  {@render children()}
  {#if dropping}<DropHint {name} {denial} />{/if}
</section>

<style>
  section {
    position: relative;
  }
</style>
