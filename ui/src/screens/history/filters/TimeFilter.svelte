<script lang="ts">
  import CalendarClock from '@lucide/svelte/icons/calendar-clock';
  import Button from '../../../controls/Button.svelte';
  import Popover from '../../../controls/Popover.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import TimeForm from './TimeForm.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
</script>

<Popover label={t('history-time')} placement="below-start">
  {#snippet trigger(attributes)}
    <Button icon={CalendarClock} {...attributes}>{t('history-time')}</Button>
  {/snippet}
  {#snippet children(close)}<TimeForm {inquiry} ondone={close} />{/snippet}
</Popover>
