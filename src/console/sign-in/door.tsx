import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Toast } from "../ui/toast.tsx";

interface DoorProps {
  title: string;
  about?: string | undefined;
  /** What has just happened. */
  notice?: string | undefined;
  children: ComponentChildren;
}

/** The frame of every screen that comes before a tenant is open. */
export function Door({ title, about, notice, children }: DoorProps): VNode {
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => {
    document.title = `${title} · Console`;
    if (!card.current?.contains(document.activeElement)) card.current?.querySelector("input")?.focus();
  }, [title]);
  return (
    <main class="sign-in">
      <div ref={card} class="card padded stack">
        <img src="icon.svg" alt="" width="40" height="40" />
        <div>
          <h1>{title}</h1>
          {about && <p class="faint">{about}</p>}
        </div>
        {notice && (
          <p class="notice" role="alert">
            {notice}
          </p>
        )}
        {children}
      </div>
      <Toast />
    </main>
  );
}
