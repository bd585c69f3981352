<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Menu from '../../controls/Menu.svelte';
  import { getDesk } from '../../state/desk.svelte';

  let { denial, onpick }: { denial?: string; onpick: (text: string) => void } = $props();

  const desk = getDesk();
  const options = $derived(desk.settings.quick_texts.map((text) => ({ value: text, label: text })));
</script>

<Menu
  label="Quick texts"
  icon={Zap}
  {options}
  {denial}
  caption={options.length === 0 ? 'There are no quick texts. Add them in Settings.' : undefined}
  {onpick}
/>
