import { createRouter, createWebHashHistory, type Router } from 'vue-router'
import type { Startup } from './lib/startup.ts'

export function createAppRouter({ empty }: Startup): Router {
  const router = createRouter({
    history: createWebHashHistory(),
    routes: [
      { path: '/', redirect: empty ? '/examples' : '/runs' },
      { path: '/examples', component: () => import('./views/ExamplesView.vue') },
      { path: '/editor', component: () => import('./views/EditorView.vue') },
      { path: '/queue', component: () => import('./views/QueueView.vue') },
      { path: '/runs', component: () => import('./views/RunsView.vue') },
      { path: '/bin', component: () => import('./views/RunsView.vue'), props: { bin: true } },
      { path: '/runs/:id', component: () => import('./views/RunView.vue'), props: true },
      { path: '/studies', component: () => import('./views/StudiesView.vue') },
      { path: '/studies/:id', component: () => import('./views/StudyView.vue'), props: true },
      { path: '/comparisons', component: () => import('./views/ComparisonsView.vue') },
      { path: '/comparisons/:id', component: () => import('./views/CompareView.vue'), props: true },
      { path: '/compare', component: () => import('./views/CompareView.vue') },
      { path: '/:rest(.*)', component: () => import('./views/MissingView.vue') },
    ],
  })
  // The router does not listen until its first view has loaded, and would undo an address entered meanwhile.
  const follow = (): unknown => router.replace(location.hash.slice(1))
  addEventListener('hashchange', follow)
  void router.isReady().finally(() => removeEventListener('hashchange', follow))
  return router
}
