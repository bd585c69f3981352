<script lang="ts">
  import Printer from '@lucide/svelte/icons/printer';
  import Button from '../../../controls/Button.svelte';
  import Dialog from '../../../controls/Dialog.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import ReportForm from './ReportForm.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  let isOpen = $state(false);

  const title = $derived(t('inquiry-report-title', { holds: session.hasOwnHistory }));
</script>

<Button icon={Printer} {title} onclick={() => (isOpen = true)}
  >{t('history-incident-report-button')}</Button
>

{#if isOpen}
  <Dialog {title} onclose={() => (isOpen = false)} --dialog-width="42rem"
    ><ReportForm {inquiry} /></Dialog
  >
{/if}
