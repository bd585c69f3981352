/** The screens that no shift starts on, and that no alarm needs. They load after the first one is drawn. */
export { default as AssistantScreen } from '../features/assistant/AssistantScreen.svelte';
export { default as FirstStart } from '../screens/first-start/FirstStart.svelte';
export { default as HistoryScreen } from '../screens/history/HistoryScreen.svelte';
export { default as LabScreen } from '../screens/lab/LabScreen.svelte';
export { default as ReportForm } from '../screens/history/output/ReportForm.svelte';
export { default as Review } from '../screens/review/Review.svelte';
export { default as SettingsScreen } from '../screens/settings/SettingsScreen.svelte';
export { default as TraceScreen } from '../screens/trace/TraceScreen.svelte';
export { default as UnitsScreen } from '../screens/units/UnitsScreen.svelte';
