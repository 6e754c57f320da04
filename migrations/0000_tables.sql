CREATE TABLE "blobs" (
	"project" text NOT NULL,
	"sha256" text NOT NULL,
	"piece" integer NOT NULL,
	"pieces" integer NOT NULL,
	"deflated" boolean NOT NULL,
	"bytes" "bytea" NOT NULL,
	CONSTRAINT "blobs_project_sha256_piece_pk" PRIMARY KEY("project","sha256","piece")
);
--> statement-breakpoint
CREATE TABLE "entries" (
	"project" text NOT NULL,
	"index" integer NOT NULL,
	"type" text NOT NULL,
	"subject" integer,
	"body" "bytea" NOT NULL,
	"checkpoint" text NOT NULL,
	"scores" jsonb,
	CONSTRAINT "entries_project_index_pk" PRIMARY KEY("project","index")
);
--> statement-breakpoint
CREATE TABLE "heads" (
	"project" text PRIMARY KEY NOT NULL,
	"size" integer NOT NULL,
	"frontier" "bytea" NOT NULL,
	"state" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "members" (
	"project" text NOT NULL,
	"team" text NOT NULL,
	"role" text NOT NULL,
	CONSTRAINT "members_project_team_pk" PRIMARY KEY("project","team")
);
--> statement-breakpoint
CREATE TABLE "outcomes" (
	"id" text PRIMARY KEY NOT NULL,
	"request" text NOT NULL,
	"outcome" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "projects" (
	"slug" text PRIMARY KEY NOT NULL,
	"title" text NOT NULL,
	"visibility" text NOT NULL,
	"contact" text,
	"created" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "teams" (
	"name" text PRIMARY KEY NOT NULL,
	"token_hash" text,
	CONSTRAINT "teams_token_hash_unique" UNIQUE("token_hash")
);
--> statement-breakpoint
CREATE TABLE "tree_nodes" (
	"project" text NOT NULL,
	"level" integer NOT NULL,
	"index" integer NOT NULL,
	"hash" "bytea" NOT NULL,
	CONSTRAINT "tree_nodes_project_level_index_pk" PRIMARY KEY("project","level","index")
);
--> statement-breakpoint
ALTER TABLE "blobs" ADD CONSTRAINT "blobs_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "entries" ADD CONSTRAINT "entries_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "heads" ADD CONSTRAINT "heads_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "members" ADD CONSTRAINT "members_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "members" ADD CONSTRAINT "members_team_teams_name_fk" FOREIGN KEY ("team") REFERENCES "public"."teams"("name") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "tree_nodes" ADD CONSTRAINT "tree_nodes_project_projects_slug_fk" FOREIGN KEY ("project") REFERENCES "public"."projects"("slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "entries_subject" ON "entries" USING btree ("project","subject");