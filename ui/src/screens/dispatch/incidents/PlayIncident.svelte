<script lang="ts">
  import PlayIcon from '@lucide/svelte/icons/play';
  import Button from '../../../controls/Button.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  const { incidents } = getDesk();
  const { playing } = incidents;
</script>

<Warning problem={playing.problem} />
<Button
  small
  variant={incidents.all.length === 0 ? 'primary' : 'plain'}
  icon={PlayIcon}
  title={t('incidents-play-meaning')}
  busy={playing.busy}
  onclick={() => incidents.play()}
>
  {playing.busy ? t('incidents-playing') : t('incidents-play')}
</Button>
