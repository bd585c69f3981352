<!-- @component Has the lab play a whole incident, and goes to where it shows. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Button from '../../controls/Button.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  const { incidents, navigation } = getDesk();

  function play() {
    navigation.screen = 'dispatch';
    void incidents.play();
  }
</script>

<div class="cluster">
  <div>
    <p class="medium">{t('lab-whole-incident')}</p>
    <p class="caption">{t('lab-alert-plan-and-order')}</p>
  </div>
  <Button icon={Play} busy={incidents.playing.busy} onclick={play}>
    {t('incidents-play')}
  </Button>
</div>
