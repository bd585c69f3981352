<!-- @component Stands while the alarms cannot be read from the desk. -->
<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Banner from '../../shell/Banner.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
</script>

<Banner icon={TriangleAlert} urgent>
  <strong>{t('emergencies-alarms-may-be-missing-here')}</strong>
  {describeProblem(emergencies.problem)}
</Banner>
