import { effectScope, inject, type App, type EffectScope, type InjectionKey } from 'vue'

interface Store {
  scope: EffectScope
  states: Map<() => unknown, unknown>
}

const STORE: InjectionKey<Store> = Symbol('app state')

export function appState(app: App): void {
  const scope = effectScope(true)
  app.provide(STORE, { scope, states: new Map() })
  app.onUnmount(() => scope.stop())
}

/** A composable whose state is made on first use, is shared by the whole app and outlives the views that use it. */
export function perApp<State>(create: () => State): () => State {
  return () => {
    const { scope, states } = inject(STORE)!
    if (!states.has(create)) states.set(create, scope.run(create))
    return states.get(create) as State
  }
}
