<!-- @component In time, late and never. -->
<script lang="ts">
  import type { Timeliness } from '../../../bridge/protocol';
  import { formatCount } from '../../../format/quantity';
  import { formatExactly } from '../../../format/time';
  import { t } from '../../../words/catalogue.svelte';
  import Figures from '../Figures.svelte';
  import { timelinessLooks, type Result } from './timeliness';

  /** `dated` names the moment, where nothing nearby does. */
  let { result, dated = false }: { result: Result; dated?: boolean } = $props();

  const figures = $derived.by(() => {
    const { by, in_time, late, never } = result;
    const looks = timelinessLooks(result);
    const figure = (kind: Timeliness, count: number) => ({
      name: looks[kind].word,
      value: formatCount(count),
      warn: count > 0 && looks[kind].tone === 'warn',
    });
    if (by === null) return [figure('in-time', in_time), figure('never', never)];
    const note = dated ? t('inquiry-by-time', { time: formatExactly(by) }) : undefined;
    return [{ ...figure('in-time', in_time), note }, figure('late', late), figure('never', never)];
  });
</script>

<Figures label={t('inquiry-by-the-moment')} {figures} />
