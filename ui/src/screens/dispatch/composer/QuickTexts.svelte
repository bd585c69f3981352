<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Menu from '../../../controls/Menu.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { denial, onpick }: { denial?: string; onpick: (text: string) => void } = $props();

  const desk = getDesk();
  const options = $derived(desk.settings.quick_texts.map((text) => ({ value: text, label: text })));
</script>

<Menu
  label={t('common-quick-texts')}
  icon={Zap}
  {options}
  {denial}
  caption={options.length === 0 ? t('composer-there-are-no-quick-texts') : undefined}
  {onpick}
/>
