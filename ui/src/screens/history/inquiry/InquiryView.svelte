<script lang="ts">
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import Answer from './Answer.svelte';
  import ChooseDocument from './ChooseDocument.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
</script>

{#if inquiry.subject}<Answer {inquiry} />{:else}<ChooseDocument {inquiry} />{/if}
