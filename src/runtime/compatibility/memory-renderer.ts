// Lets the build mount and hydrate components without a browser, through Vue's API for custom renderers.
import { createHydrationRenderer } from 'vue'
import type { App, Component, RendererOptions } from 'vue'

const [ELEMENT, TEXT, COMMENT] = [1, 3, 8]

/** As much of a DOM node as Vue's hydration and this module read. */
export class MemoryNode {
  nodeType: number
  tagName: string
  namespaceURI = 'http://www.w3.org/1999/xhtml'
  data: string
  parentNode: MemoryNode | null = null
  childNodes: MemoryNode[] = []

  constructor(nodeType: number, tagName = '', data = '') {
    this.nodeType = nodeType
    this.tagName = tagName.toUpperCase()
    this.data = data
  }

  get nodeValue(): string {
    return this.data
  }

  get firstChild(): MemoryNode | null {
    return this.childNodes[0] ?? null
  }

  get nextSibling(): MemoryNode | null {
    const siblings = this.parentNode?.childNodes ?? []
    return siblings[siblings.indexOf(this) + 1] ?? null
  }

  get textContent(): string {
    return this.nodeType === TEXT ? this.data : this.childNodes.map(child => child.textContent).join('')
  }

  set textContent(text: string) {
    for (const child of [...this.childNodes]) child.remove()
    this.insertBefore(new MemoryNode(TEXT, '', text))
  }

  hasChildNodes(): boolean {
    return this.childNodes.length > 0
  }

  hasAttribute(): boolean {
    return false
  }

  getAttribute(): null {
    return null
  }

  contains(node: MemoryNode): boolean {
    return node === this || this.childNodes.some(child => child.contains(node))
  }

  insertBefore(child: MemoryNode, anchor?: MemoryNode | null): void {
    child.remove()
    child.parentNode = this
    this.childNodes.splice(anchor ? this.childNodes.indexOf(anchor) : this.childNodes.length, 0, child)
  }

  remove(): void {
    this.parentNode?.childNodes.splice(this.parentNode.childNodes.indexOf(this), 1)
    this.parentNode = null
  }
}

/** Returns a container that holds the HTML, which may have text, comments and elements without attributes. */
export function parseHtml(html: string): MemoryNode {
  let parent = new MemoryNode(ELEMENT, 'div')
  for (const [token, comment, slash, tag] of html.matchAll(/<!--(.*?)-->|<(\/?)(\w+)>|[^<]+/g)) {
    if (slash) {
      parent = parent.parentNode!
      continue
    }
    const node = new MemoryNode(tag ? ELEMENT : comment === undefined ? TEXT : COMMENT, tag, comment ?? token)
    parent.insertBefore(node)
    if (tag) parent = node
  }
  return parent
}

const operations: RendererOptions<MemoryNode, MemoryNode> = {
  createElement: tag => new MemoryNode(ELEMENT, tag),
  createText: text => new MemoryNode(TEXT, '', text),
  createComment: text => new MemoryNode(COMMENT, '', text),
  setText: (node, text) => node.data = text,
  setElementText: (node, text) => node.textContent = text,
  insert: (child, parent, anchor) => parent.insertBefore(child, anchor),
  remove: node => node.remove(),
  parentNode: node => node.parentNode,
  nextSibling: node => node.nextSibling,
  patchProp() {},
}

/** Vue reads these two past its renderer: the first in a Vapor setup, and the second when it hydrates a Suspense. */
export function installDomGlobals(): void {
  Object.assign(globalThis, { Node: MemoryNode, document: { createElement: operations.createElement } })
}

/** Mounts the component in the container, or hydrates it if the container has content. */
export function mountInMemory(component: Component, container: MemoryNode = parseHtml('')): App {
  const app = createHydrationRenderer(operations as unknown as RendererOptions<Node, Element>).createApp(component)
  // In production Vue would only log an error, and go on.
  app.config.throwUnhandledErrorInProduction = true
  app.mount(container as unknown as Element, container.hasChildNodes())
  return app
}
