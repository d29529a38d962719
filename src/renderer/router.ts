import { createRouter, createWebHashHistory, type Router } from 'vue-router'
import { api, read } from './lib/api.ts'

async function home(): Promise<string> {
  // If the archive cannot be read, the table says why.
  const page = await read(api.runs.query.$post({ json: { limit: 1 } })).catch(() => null)
  return page?.total === 0 ? '/examples' : '/runs'
}

export function createAppRouter(): Router {
  const missing = (): Promise<unknown> => import('./views/MissingView.vue')
  return createRouter({
    history: createWebHashHistory(),
    routes: [
      { path: '/', component: missing, beforeEnter: async () => ({ path: await home(), replace: true }) },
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
      { path: '/:rest(.*)', component: missing },
    ],
  })
}
