import '@fontsource-variable/jetbrains-mono/wght.css'
import './styles/tokens.css'
import './styles/base.css'
import './styles/layout.css'
import './styles/controls.css'
import './styles/code.css'
import { createApp } from 'vue'
import App from './App.vue'
import PendingState from './components/ui/PendingState.vue'
import { messageOf } from './lib/api.ts'
import { appState } from './lib/app-state.ts'
import { loadStartup, STARTUP } from './lib/startup.ts'
import { createAppRouter } from './router.ts'

loadStartup().then(
  (startup) => createApp(App).provide(STARTUP, startup).use(appState).use(createAppRouter(startup)).mount('#app'),
  (error: unknown) =>
    createApp(PendingState, { what: 'Twoscale', error: messageOf(error), onRetry: () => location.reload() }).mount(
      '#app',
    ),
)
