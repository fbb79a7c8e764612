import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { callAuth, type SignInMethods } from "../api/cookie-session.ts";
import { failureOf } from "../api/http.ts";
import { headingOf } from "../model/words.ts";
import { findPerson, invitation, linkError } from "../state/arrival.ts";
import { offer } from "../state/session.ts";
import { AuthForm } from "./auth-form.tsx";
import { Door } from "./door.tsx";

/** Each way in, by its title. */
type Way = "Sign in" | "Create an account" | "Sign in by mail" | "Reset your password";

const PROVIDER_NAMES: Readonly<Record<string, string>> = { github: "GitHub", gitlab: "GitLab", linkedin: "LinkedIn" };
const INVITED = "You have been invited. Sign in or create an account, and then accept.";

interface PersonSignInProps {
  methods: SignInMethods;
  notice: string | undefined;
  /** The way in for someone who has a key. */
  children: ComponentChildren;
}

export function PersonSignIn({ methods, notice, children }: PersonSignInProps): VNode {
  const first: Way = methods.password || !methods.link ? "Sign in" : "Sign in by mail";
  const [way, setWay] = useState<Way>(first);
  const [mailed, setMailed] = useState<string>();
  const callbackURL = location.pathname;
  const choose = (next: Way): void => {
    linkError.value = undefined;
    setMailed(undefined);
    setWay(next);
  };
  const wayTo = (next: Way, label: string): VNode => (
    <button type="button" class="quiet" onClick={() => choose(next)}>
      {label}
    </button>
  );
  if (mailed) {
    return (
      <Door title="Check your mail" notice={mailed}>
        <div class="ways">{wayTo(first, "Back to sign-in")}</div>
      </Door>
    );
  }
  const forms: Record<Way, Parameters<typeof AuthForm>[0]> = {
    "Sign in": {
      inputs: ["email", "password"],
      action: "Sign in",
      onSubmit: async (values) => {
        await callAuth("/sign-in/email", values);
        offer(await findPerson());
      },
    },
    "Create an account": {
      inputs: ["name", "email", "newPassword"],
      action: "Create the account",
      onSubmit: async (values) => {
        await callAuth("/sign-up/email", { ...values, callbackURL }).catch(async (refusal) => {
          // An earlier try whose answer was lost may have made this very account.
          if (failureOf(refusal).status !== 422) throw refusal;
          await callAuth("/sign-in/email", values).catch(() => Promise.reject(refusal));
        });
        offer(await findPerson());
      },
    },
    "Sign in by mail": {
      inputs: ["email"],
      action: "Mail the link",
      onSubmit: async ({ email }) => {
        await callAuth("/sign-in/magic-link", { email, callbackURL });
        setMailed(`We have mailed a link to ${email}. It signs you in, and works once.`);
      },
    },
    "Reset your password": {
      inputs: ["email"],
      action: "Mail the link",
      onSubmit: async ({ email }) => {
        await callAuth("/request-password-reset", { email, redirectTo: callbackURL });
        setMailed(`If ${email} has an account, we have mailed it a link for choosing a new password.`);
      },
    },
  };
  const leaveFor = async (provider: string): Promise<void> => {
    const body = { provider, callbackURL, errorCallbackURL: callbackURL };
    location.assign((await callAuth<{ url: string }>("/sign-in/social", body)).url);
  };
  const isFirst = way === first;
  return (
    <Door title={way} about={invitation.value && INVITED} notice={linkError.value ?? (isFirst ? notice : undefined)}>
      {(methods.password || methods.link) && <AuthForm key={way} {...forms[way]} />}
      {(isFirst || way === "Create an account") &&
        methods.social.map((provider) => (
          <AuthForm
            key={provider}
            inputs={[]}
            action={`Continue with ${PROVIDER_NAMES[provider] ?? headingOf(provider)}`}
            style=""
            onSubmit={() => leaveFor(provider)}
          />
        ))}
      <div class="ways">
        {!isFirst && wayTo(first, "Back to sign-in")}
        {isFirst && methods.password && wayTo("Create an account", "Create an account")}
        {isFirst && methods.password && methods.link && wayTo("Sign in by mail", "Mail me a link instead")}
        {isFirst && methods.password && wayTo("Reset your password", "Forgot your password?")}
      </div>
      {isFirst && children}
    </Door>
  );
}
