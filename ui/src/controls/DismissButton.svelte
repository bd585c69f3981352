<!-- @component The small cross that takes a notice or an entry away. -->
<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import type { ComponentProps } from 'svelte';
  import { t } from '../words/catalogue.svelte';
  import Button from './Button.svelte';

  let { label, ...rest }: ComponentProps<typeof Button> = $props();
</script>

<Button small variant="quiet" icon={XIcon} label={label ?? t('common-dismiss')} {...rest} />
